/** `lockstep engine`: runs the engine in this process. If it must restart, this process becomes its supervisor. */
import { type EngineRestartState, exitImmediately } from "../../../engine/index.js";
import { socketPath } from "../../../engine/remote.js";
import { stopRequested } from "../common/lifetime.js";
import { listeningLink } from "../common/network-link.js";
import type { EngineFlags } from "../common/options.js";
import { afterFlush, note } from "../common/output.js";
import { type LockedFolder, lockStateFolder } from "../common/state-folder.js";
import { EngineSupervisor, EXIT_NOT_SAVED } from "./engine-supervisor.js";
import { type EngineJob, runEngine } from "./run-engine.js";

/** Resolves to the exit code. */
async function supervise(
  job: EngineJob,
  state: LockedFolder,
  stopping: Promise<void>,
  restartState?: EngineRestartState,
): Promise<number> {
  let onFailure = (): void => {};
  const failure = new Promise<number>((resolve) => {
    onFailure = () => resolve(1);
  });
  const engine = new EngineSupervisor({
    job,
    state,
    restartState,
    print: (line, stream) => process[stream].write(`${line}\n`),
    onReady: () => setImmediate(() => note(`ready engine=${engine.pid}`)),
    onFailure,
  });
  const exitCode = await Promise.race([stopping.then(() => 0), failure]);
  await engine.stop();
  return engine.hasFailedToSave ? EXIT_NOT_SAVED : exitCode;
}

export async function runStandaloneEngine(show: string, flags: EngineFlags): Promise<void> {
  const stopping = stopRequested();
  const state = await lockStateFolder(show, flags.state);
  const link = listeningLink(state.folder, flags);
  const job = { ...flags, show, state: state.folder, link, socket: flags.socket ?? socketPath() };
  let last: EngineRestartState | undefined;
  const outcome = await runEngine(job, stopping, (latest) => {
    if (!last) note(`ready engine=${process.pid}`);
    last = latest;
  });
  const exitCode =
    "changes" in outcome ? await supervise({ ...job, ...outcome.changes }, state, stopping, last) : outcome.exitCode;
  if ("exitCode" in outcome) state.release();
  afterFlush(() => exitImmediately(exitCode));
}
