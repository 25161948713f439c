/** What can be said of an address before the show is known. */

import { GROUPS } from "../features/index.js";
import { unknownAddress } from "../params/address.js";
import { DEFAULT_RATE_HZ } from "../params/limits.js";
import type { Spec } from "../params/parameter.js";
import { SECTION_PARAMETERS } from "../sections/index.js";
import { readShow } from "../show/load.js";
import { mapRecord } from "../util/records.js";
import { YamlFile } from "../yaml/document.js";
import { parametersOf } from "./addresses/listing.js";
import { createRuntimeState } from "./addresses/runtime.js";

const sections = mapRecord(SECTION_PARAMETERS, (spec) => (spec.kind === "list" ? Array(spec.max).fill({}) : {}));

/** One of everything that a show names for itself. */
const SAMPLE = {
  tracks: { ID: { input: 1, ...sections, to: ["TARGET"] }, TARGET: {}, OTHER: { input: 2 } },
  align: { ID: { tracks: ["ID", "OTHER"] } },
  ...Object.fromEntries(GROUPS.map(({ name }) => [name, { ID: {} }])),
};

let specs: Map<string, Spec> | undefined;

/** Throws if no show can have the address. Gives nothing within an insert, where all depends on its type. */
export function specInAnyShow(address: string): Spec | undefined {
  specs ??= new Map(
    [...parametersOf(readShow(new YamlFile("", JSON.stringify(SAMPLE))), DEFAULT_RATE_HZ, createRuntimeState())].map(
      (parameter) => [parameter.address, parameter.spec],
    ),
  );
  const general = address
    .toLowerCase()
    .replace(/^\/tracks\/[^/]+\/to\/[^/]+/, "/tracks/ID/to/TARGET")
    .replace(/^\/align\/[^/]+\/tracks\/[^/]+/, "/align/ID/tracks/ID")
    .replace(/^\/([^/]+)(\/[^/]+)?/, (start, written: string, id?: string) => {
      const kind = Object.keys(SAMPLE).find((key) => key.toLowerCase() === written);
      return kind === undefined ? start : `/${kind}${id ? "/ID" : ""}`;
    });
  if (/^\/tracks\/ID\/inserts\/[^/]+\/./.test(general)) return undefined;
  const spec = specs.get(general);
  if (!spec) throw unknownAddress(general, specs.keys());
  return spec;
}
