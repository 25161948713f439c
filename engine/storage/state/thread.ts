/** The thread that writes the state, so that neither a checkpoint nor a slow disk makes a fader wait. */
import { parentPort, workerData } from "node:worker_threads";
import { SYSTEM_DISK } from "./disk.js";
import { StateFiles } from "./files.js";
import type { StateUpdate } from "./stored-state.js";
import { type SaveReport, StateWriter } from "./writer.js";

const SAVE_PERIOD_MS = 200;
const CHECK_PERIOD_MS = 500;

/** "flush" saves at once, and "ping" does nothing. Each is answered with "done", after any report. */
export type WriterCommand = readonly StateUpdate[] | "flush" | "ping";
export type WriterMessage = SaveReport | "done";

const writer = new StateWriter(new StateFiles(workerData, SYSTEM_DISK));

function save(): void {
  const report = writer.save();
  if (report) parentPort?.postMessage(report satisfies WriterMessage);
}

parentPort?.on("message", (command: WriterCommand) => {
  if (typeof command !== "string") {
    writer.take(command);
    if (command.some(({ type }) => type === "state")) save();
    return;
  }
  if (command === "flush") {
    writer.checkFolder();
    save();
  }
  parentPort?.postMessage("done" satisfies WriterMessage);
});
setInterval(save, SAVE_PERIOD_MS);
setInterval(() => writer.checkFolder(), CHECK_PERIOD_MS);
