/** The analysis thread. It answers every request, so that the control thread knows how far behind it is. */
import { constants, setPriority } from "node:os";
import { parentPort } from "node:worker_threads";
import { Analysis, type Request } from "./analysis.js";

// Only on Linux does this lower one thread. Elsewhere it would take the audio thread down with it.
if (process.platform === "linux") {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // It is lower than that already.
  }
}

const analysis = new Analysis();
parentPort?.on("message", (request: Request) => parentPort?.postMessage(analysis.handle(request)));
