/** The thread that reads files into the player's rings, so that no other thread waits for the disk. */
import { parentPort, workerData } from "node:worker_threads";
import { openWavs } from "../wav/multitrack.js";
import { type Loop, RingFiller } from "./ring-filler.js";

export interface PlayThreadData {
  readonly files: readonly string[];
  readonly memory: WebAssembly.Memory;
  readonly address: number;
  readonly rateHz: number;
}

export interface PlayCommand {
  readonly serial: number;
  readonly loop?: Loop;
  readonly seek?: number;
}

export interface PlayReport {
  /** The serial of the last command, reported once the rings hold enough to start playing. */
  readonly serial: number;
  readonly fileFrame: number;
}

const PERIOD_MS = 40;
/** The most pieces to write in one go, so that commands are handled in between. */
const MAX_PIECES = 6;

const { files, memory, address, rateHz }: PlayThreadData = workerData;
const filler = new RingFiller(openWavs(files), memory, address, rateHz);
let serial = 0;
let timer: NodeJS.Timeout | undefined;

function work(): void {
  let filled = 0;
  while (filled < MAX_PIECES && filler.fill()) filled++;
  parentPort?.postMessage({ serial, fileFrame: filler.fileFrame } satisfies PlayReport);
  clearTimeout(timer);
  timer = setTimeout(work, filled < MAX_PIECES ? PERIOD_MS : 0);
}

parentPort?.on("message", (command: PlayCommand) => {
  if (command.seek !== undefined) filler.seek(command.seek);
  filler.setLoop(command.loop);
  serial = command.serial;
  work();
});
