/** A worker that does one job on the show file. With many scenes that takes seconds, too long for the control thread. */
import { constants, setPriority } from "node:os";
import { type MessagePort, parentPort } from "node:worker_threads";
import { ignoreErrors } from "../../util/errors.js";
import { type FileJob, runFileJob } from "./file-jobs.js";
import { ShowChannel } from "./show-channel.js";

// Only Linux applies this to the calling thread. Elsewhere it would slow the whole engine.
if (process.platform === "linux") ignoreErrors(() => setPriority(constants.priority.PRIORITY_BELOW_NORMAL));

const channel = new ShowChannel(parentPort as MessagePort);
const job = await channel.receive<FileJob>();
const { note, files } = runFileJob(job.note, job.files);
await channel.send(note, files);
