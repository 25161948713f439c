import { createRequire } from "node:module";
import { Worker } from "node:worker_threads";

/** `name` is one of the package's own imports. */
export const startThread = (name: `#${string}-thread`, workerData?: unknown): Worker =>
  new Worker(createRequire(import.meta.url).resolve(name), { workerData, execArgv: [] });
