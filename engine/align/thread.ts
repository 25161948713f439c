/** The analysis thread. It answers every request, so that the control thread knows how far behind it is. */
import { constants, setPriority } from "node:os";
import { parentPort } from "node:worker_threads";
import { ignoreErrors } from "../util/errors.js";
import { Analysis, type AnalysisRequest } from "./analysis.js";

// Only on Linux does this lower just one thread. Elsewhere it would lower the audio thread too.
// The call fails if the priority is already lower.
if (process.platform === "linux") ignoreErrors(() => setPriority(constants.priority.PRIORITY_BELOW_NORMAL));

const analysis = new Analysis();
parentPort?.on("message", (request: AnalysisRequest) => parentPort?.postMessage(analysis.handle(request)));
