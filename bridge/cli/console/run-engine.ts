/** Runs the engine in this process, from its start to its end. */
import { setTimeout as sleep } from "node:timers/promises";
import {
  DriverStuck,
  describePassedOver,
  type Engine,
  type EngineOptions,
  type EngineRestartState,
  startEngine,
} from "../../../engine/index.js";
import { PRIORITY_CURE, printable, setControlPriority, UserError } from "../../../engine/remote.js";
import { keepHeapSmall } from "../common/lifetime.js";
import { announceLink } from "../common/network-link.js";
import { deviceChoiceOf, type EngineFlags } from "../common/options.js";
import { note, reportFailure, warn } from "../common/output.js";
import { EXIT_NOT_SAVED } from "./engine-supervisor.js";

export interface EngineJob
  extends Omit<EngineFlags, "state" | "socket">,
    Pick<EngineOptions, "show" | "state" | "socket" | "link">,
    Pick<EngineOptions, "heartbeatFile" | "last" | "held" | "lastDevice" | "passedOver" | "blockedPlugins"> {}

/** How an engine ended: for good, or to be restarted with changes to its job. Either way the sound has stopped. */
export type EngineOutcome = { readonly exitCode: number } | { readonly changes: Partial<EngineJob> };

/** How long the last save may delay the exit: when the audio has been lost, and after a normal fade-out. */
const SAVE_TIMEOUT_MS = { lost: 300, stopped: 3000 } as const;

function announce({ opened: { device, passedOver }, restartState: { status } }: Engine): void {
  for (const reason of describePassedOver(passedOver)) note(`not using ${reason}`);
  const format = `${status.rate} Hz, blocks of ${status.block} frames, ${status.latency.toFixed(1)} ms from input to output`;
  note(`audio: driver ${status.driver}, ${printable(device.title)}, ${format}`);
  if (device.priority !== undefined && !status.isRealTime)
    warn(`the audio thread has no real-time priority, so it may drop out under load. ${PRIORITY_CURE}`);
}

/** `onRestartState` is first called when the engine is ready. Afterwards, end the process with `exitImmediately`. */
export async function runEngine(
  job: EngineJob,
  stopping: Promise<void>,
  onRestartState: (restartState: EngineRestartState) => void,
  onStateUpdates?: EngineOptions["onStateUpdates"],
): Promise<EngineOutcome> {
  keepHeapSmall();
  let engine: Engine | undefined;
  let isEnding = false;
  const outcome = await new Promise<EngineOutcome>((resolve, reject) => {
    const onRateChange = (rateHz: number): void => {
      warn(`the sample rate has changed to ${rateHz} Hz. The engine starts again at that rate, with the mix as it is.`);
      resolve({ changes: {} });
    };
    startEngine({
      ...job,
      ...deviceChoiceOf(job),
      note,
      warn,
      onRestartState: (restartState) => engine && !isEnding && onRestartState(restartState),
      onLost: (reason) => reject(new UserError(`audio has stopped: ${reason}`)),
      onRateChange,
      onStateUpdates,
    })
      .then(async (started) => {
        engine = started;
        if (engine.restartState.status.isRealTime) setControlPriority(true);
        announce(engine);
        if (job.link && !job.last) announceLink({ ...job.link, port: engine.restartState.linkPort ?? job.link.port });
        onRestartState(engine.restartState);
        await stopping;
        resolve({ exitCode: 0 });
      })
      .catch(reject);
  }).catch((error): EngineOutcome => {
    if (error instanceof DriverStuck) return { changes: { passedOver: error.passedOver } };
    reportFailure(error);
    return { exitCode: 1 };
  });
  isEnding = true;
  const hasAudio = !("exitCode" in outcome && outcome.exitCode !== 0);
  const timeoutMs = hasAudio ? SAVE_TIMEOUT_MS.stopped : SAVE_TIMEOUT_MS.lost;
  await Promise.race([engine?.stop(hasAudio), sleep(timeoutMs)]).catch(reportFailure);
  // A supervisor that is still there holds the mix, and gives it to the next engine.
  if (!engine || process.connected) return outcome;
  if ("changes" in outcome && !onStateUpdates) return { changes: { ...outcome.changes, held: engine.saver.copy() } };
  if (engine.saver.isSaved) return outcome;
  reportFailure(engine.saver.rescue());
  return { exitCode: EXIT_NOT_SAVED };
}
