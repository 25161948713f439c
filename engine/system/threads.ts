import { createRequire } from "node:module";
import { type ResourceLimits, Worker } from "node:worker_threads";

/** Starts a worker thread. `name` is a key of `imports` in package.json. */
export const startThread = (name: `#${string}-thread`, workerData?: unknown, resourceLimits?: ResourceLimits): Worker =>
  new Worker(createRequire(import.meta.url).resolve(name), { workerData, execArgv: [], resourceLimits });
