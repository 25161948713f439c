/** The thread that reads files for the player. It alone waits for the disk. */
import { parentPort, workerData } from "node:worker_threads";
import { openWavs } from "../wav/multitrack.js";
import { Feeder, type Loop } from "./feeder.js";

export interface PlayData {
  readonly files: readonly string[];
  readonly memory: WebAssembly.Memory;
  readonly address: number;
  readonly rateHz: number;
}

export interface PlayOrder {
  readonly serial: number;
  readonly loop?: Loop;
  readonly seek?: number;
}

export interface PlayReport {
  /** Of the last order, once there is enough in the rings to start on. */
  readonly serial: number;
  readonly place: number;
}

const PERIOD_MS = 40;
/** So much at a time, so that orders are heard in between. */
const PIECES = 6;

const { files, memory, address, rateHz }: PlayData = workerData;
const feeder = new Feeder(openWavs(files), memory, address, rateHz);
let serial = 0;
let timer: NodeJS.Timeout | undefined;

function work(): void {
  let fed = 0;
  while (fed < PIECES && feeder.feed()) fed++;
  parentPort?.postMessage({ serial, place: feeder.place } satisfies PlayReport);
  clearTimeout(timer);
  timer = setTimeout(work, fed < PIECES ? PERIOD_MS : 0);
}

parentPort?.on("message", (order: PlayOrder) => {
  if (order.seek !== undefined) feeder.seek(order.seek);
  feeder.setLoop(order.loop);
  serial = order.serial;
  work();
});
