/** The process that `runInChild` starts. It does one job, sends the outcome and exits. */
import { once } from "node:events";
import { causeOf } from "../../engine/portable.js";
import { JOBS } from "./jobs.js";

export type JobOutcome = { readonly result: unknown } | { readonly failure: string };

const [options] = await once(process, "message");
let outcome: JobOutcome;
try {
  outcome = { result: JOBS[process.argv[2] as keyof typeof JOBS](options) };
} catch (error) {
  outcome = { failure: causeOf(error) };
}
// A plug-in may have left a timer running.
process.send?.(outcome, () => process.exit(0));
