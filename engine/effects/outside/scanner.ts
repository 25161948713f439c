/** A process of its own that meets plug-ins first, so that one which crashes or hangs takes only this with it. */
import { readFileSync, writeSync } from "node:fs";
import { causeOf } from "../../files/errors.js";
import { DEFAULT_RATE_HZ } from "../../show/declarations.js";
import { tryOut } from "./guests.js";
import { describeLadspa } from "./ladspa.js";
import type { Plugin, PluginKind } from "./plugin.js";

/** To list what is in a file, or to run a plug-in. */
export type Errand =
  | { readonly kind: PluginKind; readonly file: string }
  | { readonly plugin: Plugin; readonly values: readonly number[] };

export interface Finding {
  readonly plugins: readonly Plugin[];
  readonly failure?: string;
}

/** Plug-ins may print, so findings go out on a channel of their own, a line each. */
const FINDINGS_FD = 3;
const TRIAL_CHUNKS = 100;

async function carryOut(errand: Errand): Promise<Plugin[]> {
  if ("plugin" in errand) {
    tryOut(errand.plugin, errand.values, DEFAULT_RATE_HZ, TRIAL_CHUNKS);
    return [errand.plugin];
  }
  return (errand.kind === "ladspa" ? describeLadspa : (await import("./manifest.js")).describeCustom)(errand.file);
}

for (const errand of JSON.parse(readFileSync(0, "utf8")) as Errand[]) {
  const finding: Finding = await carryOut(errand).then(
    (plugins) => ({ plugins }),
    (error) => ({ plugins: [], failure: causeOf(error).split("\n", 1).join() }),
  );
  writeSync(FINDINGS_FD, `${JSON.stringify(finding)}\n`);
}
// A module may have left a timer running.
process.exit(0);
