/** The scanner process loads each plug-in before the engine does, so that a crash or a hang ends only the scanner. */
import { readFileSync, writeSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { CHUNK_FRAMES } from "../dsp/memory/records.js";
import { causeOf } from "../util/errors.js";
import { fixedFloats, type Plugin } from "./common/plugin.js";
import { formatOf } from "./formats/index.js";

export interface Trial {
  readonly plugin: Plugin;
  readonly values: readonly number[];
  readonly rateHz: number;
}

/** A job is either to list the plug-ins in a file, or to run one plug-in on silence. */
export type ScanJob = { readonly formatId: string; readonly file: string } | Trial;

export interface ScanResult {
  readonly plugins?: readonly Plugin[];
  readonly latencyFrames?: number;
  readonly failure?: string;
}

/** Plug-ins may print to stdout, so results have a pipe of their own, one JSON line each. */
const RESULTS_FD = 3;
const TRIAL_CHUNKS = 100;
/** How long to wait for errors from asynchronous work that a script has started. */
const ASYNC_ERROR_MS = 30;

async function runTrial({ plugin, values, rateHz }: Trial): Promise<ScanResult> {
  const chunks = (count: number): Float32Array[] => Array.from({ length: count }, () => fixedFloats(CHUNK_FRAMES));
  const [controls, latency] = [fixedFloats(values.length), fixedFloats(1)];
  controls.set(values);
  const ports = { rateHz, inputs: chunks(plugin.inputs), outputs: chunks(plugin.outputs), controls, latency };
  const format = formatOf(plugin.formatId);
  const run = format.open(plugin, ports);
  for (let chunk = 0; chunk < TRIAL_CHUNKS; chunk++) run(CHUNK_FRAMES);
  if (format.isScript) await sleep(ASYNC_ERROR_MS);
  return { latencyFrames: latency[0] };
}

async function runJob(job: ScanJob): Promise<ScanResult> {
  return "plugin" in job ? runTrial(job) : { plugins: await formatOf(job.formatId).describe(job.file) };
}

const writeResult = (result: ScanResult): unknown => writeSync(RESULTS_FD, `${JSON.stringify(result)}\n`);
const failed = (error: unknown): ScanResult => ({ failure: causeOf(error).split("\n", 1).join() });

let jobsDone = 0;
process.on("uncaughtException", (error) => {
  // After the first job, an earlier plug-in may be the cause. The caller then retries this job in a new process.
  if (jobsDone === 0) writeResult(failed(error));
  process.exit(0);
});
for (const job of JSON.parse(readFileSync(0, "utf8")) as ScanJob[]) {
  writeResult(await runJob(job).catch(failed));
  jobsDone += 1;
}
// A module may have left a timer running.
process.exit(0);
