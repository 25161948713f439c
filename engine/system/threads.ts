import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";

/** Starts a worker thread. `name` is a key of `imports` in package.json. */
export const startThread = (name: `#${string}-thread`, workerData?: unknown): Worker =>
  new Worker(createRequire(import.meta.url).resolve(name), { workerData, execArgv: [] });
