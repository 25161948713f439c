/** `lockstep engine` */
import { setTimeout as sleep } from "node:timers/promises";
import { abandonProcess, type Engine, type EngineFacts, type EngineOptions, startEngine } from "../../engine/index.js";
import { followAudioThread, printable, socketPath, UserError } from "../../engine/remote.js";
import { keepHeapSmall, stopRequested } from "./lifetime.js";
import { announceLink, linkIn } from "./link.js";
import type { EngineFlags } from "./options.js";
import { afterFlush, note, reportFailure, warn } from "./output.js";
import { claimState } from "./state.js";

export interface EngineJob
  extends EngineFlags,
    Pick<EngineOptions, "show" | "link" | "witness" | "last" | "culprits"> {}

/** How long the disk may hold up the end: with the sound lost, and after a fade. */
const SAVING_MS = { lost: 300, stopped: 3500 } as const;

function announce({ opened, facts: { status } }: Engine): void {
  for (const reason of opened.passedOver) note(`not using ${reason}`);
  note(
    `audio: driver ${status.driver}, ${printable(opened.device.title)}, ${status.rate} Hz, blocks of ${status.block} frames`,
  );
  if (opened.device.priority !== undefined && !status.isRealTime && process.platform === "linux") {
    warn(
      'the audio thread has no real-time priority, so it may drop out under load. Join the "audio" group, and log in again.',
    );
  }
}

/** A supervisor, which passes `onFacts`, has taken the state folder and the token. It is first called when the engine is ready. */
export async function runEngine(job: EngineJob, onFacts?: (facts: EngineFacts) => void): Promise<void> {
  const stopping = stopRequested();
  keepHeapSmall();
  let engine: Engine | undefined;
  let release: (() => void) | undefined;
  let isEnding = false;
  const end = async (error?: unknown): Promise<void> => {
    if (isEnding) return;
    isEnding = true;
    if (error) reportFailure(error);
    await Promise.race([engine?.stop(!error), sleep(error ? SAVING_MS.lost : SAVING_MS.stopped)]).catch(reportFailure);
    release?.();
    afterFlush(() => abandonProcess(error ? 1 : 0));
  };
  try {
    const claimed = onFacts ? undefined : await claimState(job.show, job.state);
    release = claimed?.release;
    const link = claimed ? linkIn(claimed.folder, job) : job.link;
    engine = await startEngine({
      ...job,
      link,
      state: claimed?.folder ?? job.state ?? "",
      blockFrames: job.block,
      socket: job.socket ?? socketPath(),
      note,
      warn,
      onFacts: (facts) => engine && !isEnding && onFacts?.(facts),
      onLost: (reason) => void end(new UserError(`audio has stopped: ${reason}`)),
    });
    if (engine.facts.status.isRealTime) followAudioThread(true);
    announce(engine);
    if (link && !job.last) announceLink({ ...link, port: engine.facts.linkPort ?? link.port });
    if (onFacts) onFacts(engine.facts);
    else note(`ready engine=${process.pid}`);
    await stopping;
    await end();
  } catch (error) {
    await end(error);
  }
}
