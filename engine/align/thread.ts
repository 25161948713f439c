/** The analysis thread. It answers every request, so that the control thread knows how far behind it is. */
import { constants, setPriority } from "node:os";
import { parentPort } from "node:worker_threads";
import { Analysis, type AnalysisRequest } from "./analysis.js";

// Only on Linux does this lower just one thread. Elsewhere it would lower the audio thread too.
if (process.platform === "linux") {
  try {
    setPriority(constants.priority.PRIORITY_BELOW_NORMAL);
  } catch {
    // The priority is already lower than that.
  }
}

const analysis = new Analysis();
parentPort?.on("message", (request: AnalysisRequest) => parentPort?.postMessage(analysis.handle(request)));
