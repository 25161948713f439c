/** `lockstep engine`: the engine in this process. If it needs another process, this one becomes its supervisor. */
import { abandonProcess, type EngineFacts } from "../../../engine/index.js";
import { socketPath } from "../../../engine/remote.js";
import { EngineClient } from "../../client/engine-client.js";
import { linkToEngine } from "../../transports/engine.js";
import { stopRequested } from "../common/lifetime.js";
import { linkIn } from "../common/network-link.js";
import type { EngineFlags } from "../common/options.js";
import { afterFlush, note } from "../common/output.js";
import { type ClaimedState, claimState } from "../common/state-folder.js";
import { type EngineJob, runEngine } from "./engine.js";
import { superviseEngine } from "./engine-supervisor.js";

/** Resolves to the exit code. */
async function supervise(
  job: EngineJob,
  state: ClaimedState,
  stopping: Promise<void>,
  facts?: EngineFacts,
): Promise<number> {
  const client = new EngineClient(linkToEngine(job.socket));
  let onFailure = (): void => {};
  const failure = new Promise<number>((resolve) => {
    onFailure = () => resolve(1);
  });
  const engine = superviseEngine({
    job,
    state,
    client,
    facts,
    print: (line, stream) => process[stream].write(`${line}\n`),
    onReady: () => setImmediate(() => note(`ready engine=${engine.pid}`)),
    onFailure,
  });
  const exitCode = await Promise.race([stopping.then(() => 0), failure]);
  await engine.stop();
  return exitCode;
}

export async function runLoneEngine(show: string, flags: EngineFlags): Promise<void> {
  const stopping = stopRequested();
  const state = await claimState(show, flags.state);
  const job = {
    ...flags,
    show,
    state: state.folder,
    link: linkIn(state.folder, flags),
    socket: flags.socket ?? socketPath(),
  };
  let facts: EngineFacts | undefined;
  const outcome = await runEngine(job, stopping, (latest) => {
    if (!facts) note(`ready engine=${process.pid}`);
    facts = latest;
  });
  const exitCode =
    "changes" in outcome ? await supervise({ ...job, ...outcome.changes }, state, stopping, facts) : outcome.exitCode;
  state.release();
  afterFlush(() => abandonProcess(exitCode));
}
