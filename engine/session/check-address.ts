/** What can be said of an address before the show is known. */

import { unknownAddress } from "../params/address.js";
import { DEFAULT_RATE_HZ, LIMITS } from "../params/limits.js";
import type { Spec } from "../params/parameter.js";
import { readShow } from "../show/load.js";
import { YamlFile } from "../yaml/document.js";
import { parametersOf } from "./addresses/listing.js";
import { RuntimeState } from "./addresses/operations.js";

/** One of everything that a show names for itself. */
const SAMPLE = {
  tracks: { ID: { input: 1, eq: Array(LIMITS.bands).fill({}), to: ["TARGET"] }, TARGET: {}, OTHER: { input: 2 } },
  align: { ID: { tracks: ["ID", "OTHER"] } },
  dcas: { ID: {} },
  muteGroups: { ID: {} },
};

let specs: Map<string, Spec> | undefined;

/** Throws if no show can have the address. Gives nothing within an insert, where all depends on its type. */
export function specInAnyShow(address: string): Spec | undefined {
  specs ??= new Map(
    [...parametersOf(readShow(new YamlFile("", JSON.stringify(SAMPLE))), DEFAULT_RATE_HZ, new RuntimeState())].map(
      (parameter) => [parameter.address, parameter.spec],
    ),
  );
  const general = address
    .toLowerCase()
    .replace(/^\/tracks\/[^/]+\/to\/[^/]+/, "/tracks/ID/to/TARGET")
    .replace(/^\/align\/[^/]+\/tracks\/[^/]+/, "/align/ID/tracks/ID")
    .replace(/^\/mutegroups/, "/muteGroups")
    .replace(/^\/(tracks|align|dcas|muteGroups)\/[^/]+/, "/$1/ID");
  if (/^\/tracks\/ID\/inserts\/[^/]+\/./.test(general)) return undefined;
  const spec = specs.get(general);
  if (!spec) throw unknownAddress(general, specs.keys());
  return spec;
}
