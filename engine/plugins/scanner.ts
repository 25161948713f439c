/** A process of its own that meets plug-ins first, so that one which crashes or hangs takes only this with it. */
import { readFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { CHUNK_FRAMES } from "../dsp/memory/records.js";
import { causeOf } from "../util/errors.js";
import { fixedFloats, type Plugin, type PluginKind } from "./common/plugin.js";
import { describeLadspa } from "./formats/ladspa.js";
import { openPlugin } from "./instances.js";

export interface Trial {
  readonly plugin: Plugin;
  readonly values: readonly number[];
  readonly rateHz: number;
}

/** To list what is in a file, or to run a plug-in. */
export type Errand = { readonly kind: PluginKind; readonly file: string } | Trial;

export interface Finding {
  readonly plugins?: readonly Plugin[];
  readonly latency?: number;
  readonly failure?: string;
}

/** Plug-ins may print, so findings go out on a channel of their own, a line each. */
const FINDINGS_FD = 3;
const TRIAL_CHUNKS = 100;
/** Time for work that a script began, and did not wait for, to go wrong. */
const AFTERMATH_MS = 30;

async function tryOut({ plugin, values, rateHz }: Trial): Promise<Finding> {
  const chunks = (count: number): Float32Array[] => Array.from({ length: count }, () => fixedFloats(CHUNK_FRAMES));
  const [controls, latency] = [fixedFloats(values.length), fixedFloats(1)];
  controls.set(values);
  const ports = { rateHz, inputs: chunks(plugin.inputs), outputs: chunks(plugin.outputs), controls, latency };
  const run = openPlugin(plugin, ports);
  for (let chunk = 0; chunk < TRIAL_CHUNKS; chunk++) run(CHUNK_FRAMES);
  if (plugin.kind === "custom") await sleep(AFTERMATH_MS);
  return { latency: ports.latency[0] };
}

async function carryOut(errand: Errand): Promise<Finding> {
  if ("plugin" in errand) return tryOut(errand);
  const describe =
    errand.kind === "ladspa" ? describeLadspa : (await import("./formats/custom-manifest.js")).describeCustom;
  return { plugins: describe(errand.file) };
}

const tell = (finding: Finding): unknown => writeSync(FINDINGS_FD, `${JSON.stringify(finding)}\n`);
const failed = (error: unknown): Finding => ({ failure: causeOf(error).split("\n", 1).join() });

let done = 0;
process.on("uncaughtException", (error) => {
  // Later on it may be the work of an earlier errand, so the present one starts again in another process.
  if (done === 0) tell(failed(error));
  process.exit(0);
});
for (const errand of JSON.parse(readFileSync(0, "utf8")) as Errand[]) {
  tell(await carryOut(errand).catch(failed));
  done += 1;
}
// A module may have left a timer running.
process.exit(0);
