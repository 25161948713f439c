/** `lockstep engine` */
import { abandonProcess, type Engine, type EngineOptions, startEngine } from "../../engine/index.js";
import { type DriverName, followAudioThread, printable, socketPath, UserError } from "../../engine/remote.js";
import { stopRequested } from "./lifetime.js";
import type { EngineFlags } from "./options.js";
import { afterFlush, note, reportFailure, warn } from "./output.js";

export interface EngineJob extends EngineFlags, Pick<EngineOptions, "show" | "resume"> {}

/** What a restart must keep. */
export interface EngineFacts {
  readonly driver: DriverName;
  readonly showText: string;
}

function announce({ opened, status }: Engine): void {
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

function exit(code: number): void {
  afterFlush(() => abandonProcess(code));
}

function fail(error: unknown): void {
  reportFailure(error);
  exit(1);
}

export async function runEngine(
  job: EngineJob,
  onReady = (_: EngineFacts): void => note(`ready engine=${process.pid}`),
): Promise<void> {
  const stopping = stopRequested();
  try {
    const onLost = (reason: string): void => fail(new UserError(`audio has stopped: ${reason}`));
    const engine = await startEngine({
      ...job,
      blockFrames: job.block,
      socket: job.socket ?? socketPath(),
      note,
      warn,
      onLost,
    });
    if (engine.status.isRealTime) followAudioThread(true);
    announce(engine);
    onReady({ driver: engine.status.driver, showText: engine.showText });
    await stopping;
    await engine.stop();
    exit(0);
  } catch (error) {
    fail(error);
  }
}
