/** Runs the engine in this process, from its start to its end. */
import { setTimeout as sleep } from "node:timers/promises";
import {
  DriverStuck,
  type Engine,
  type EngineFacts,
  type EngineOptions,
  reasonsOf,
  startEngine,
} from "../../../engine/index.js";
import { followAudioThread, PRIORITY_CURE, printable, UserError } from "../../../engine/remote.js";
import { keepHeapSmall } from "../common/lifetime.js";
import { announceLink } from "../common/network-link.js";
import { deviceChoiceOf, type EngineFlags } from "../common/options.js";
import { note, reportFailure, warn } from "../common/output.js";

export interface EngineJob
  extends Omit<EngineFlags, "state" | "socket">,
    Pick<
      EngineOptions,
      "show" | "state" | "socket" | "link" | "witness" | "last" | "route" | "passedOver" | "culprits"
    > {}

/** It is over, or another process is to go on with these changes to the job. Either way the sound has stopped. */
export type Outcome = { readonly exitCode: number } | { readonly changes: Partial<EngineJob> };

/** How long the disk may hold up the end: with the sound lost, and after a fade. */
const SAVING_MS = { lost: 300, stopped: 3500 } as const;

function announce({ opened: { device, passedOver }, facts: { status } }: Engine): void {
  for (const reason of reasonsOf(passedOver)) note(`not using ${reason}`);
  const format = `${status.rate} Hz, blocks of ${status.block} frames, ${status.latency.toFixed(1)} ms from input to output`;
  note(`audio: driver ${status.driver}, ${printable(device.title)}, ${format}`);
  if (device.priority !== undefined && !status.isRealTime)
    warn(`the audio thread has no real-time priority, so it may drop out under load. ${PRIORITY_CURE}`);
}

/** `onFacts` is first called when the engine is ready. The process must be ended with `abandonProcess`. */
export async function runEngine(
  job: EngineJob,
  stopping: Promise<void>,
  onFacts: (facts: EngineFacts) => void,
): Promise<Outcome> {
  keepHeapSmall();
  let engine: Engine | undefined;
  let isEnding = false;
  const outcome = await new Promise<Outcome>((resolve, reject) => {
    const onRateChange = (rateHz: number): void => {
      warn(`the sample rate has changed to ${rateHz} Hz. The engine starts again at that rate, with the mix as it is.`);
      resolve({ changes: {} });
    };
    startEngine({
      ...job,
      ...deviceChoiceOf(job),
      note,
      warn,
      onFacts: (facts) => engine && !isEnding && onFacts(facts),
      onLost: (reason) => reject(new UserError(`audio has stopped: ${reason}`)),
      onRateChange,
    })
      .then(async (started) => {
        engine = started;
        if (engine.facts.status.isRealTime) followAudioThread(true);
        announce(engine);
        if (job.link && !job.last) announceLink({ ...job.link, port: engine.facts.linkPort ?? job.link.port });
        onFacts(engine.facts);
        await stopping;
        resolve({ exitCode: 0 });
      })
      .catch(reject);
  }).catch((error): Outcome => {
    if (error instanceof DriverStuck) return { changes: { passedOver: error.passedOver } };
    reportFailure(error);
    return { exitCode: 1 };
  });
  isEnding = true;
  const isSound = !("exitCode" in outcome && outcome.exitCode !== 0);
  await Promise.race([engine?.stop(isSound), sleep(isSound ? SAVING_MS.stopped : SAVING_MS.lost)]).catch(reportFailure);
  return outcome;
}
