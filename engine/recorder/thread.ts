/** The thread that writes one take. It alone waits for the disk. */
import { parentPort, workerData } from "node:worker_threads";
import { locate } from "../dsp/memory/layout.js";
import { CHUNK_FRAMES, ROOT_ADDRESS, Root } from "../dsp/memory/records.js";
import { causeOf } from "../util/errors.js";
import { Take } from "./take.js";

export interface RecordedInput {
  readonly ring: number;
  readonly name: string;
}

export interface RecordData {
  readonly folder: string;
  readonly memory: WebAssembly.Memory;
  readonly rateHz: number;
  readonly capacityFrames: number;
  readonly startFrame: number;
  readonly inputs: RecordedInput[];
}

export type RecordOrder = RecordedInput | { readonly endFrame: number };

export interface RecordReport {
  readonly take: number;
  readonly path: string;
  readonly frames: number;
}

const PERIOD_MS = 100;

const { folder, memory, rateHz, capacityFrames, startFrame, inputs }: RecordData = workerData;
const mixed = new Int32Array(memory.buffer, locate(Root, ROOT_ADDRESS).frames.address, 1);
let take: Take | undefined;

function drain(open: Take, endFrame = Infinity): void {
  const waitingFrames = (): number => (Atomics.load(mixed, 0) - startFrame - open.frames) | 0;
  for (let left = Math.min(waitingFrames(), endFrame - startFrame - open.frames); left > 0; ) {
    const position = (startFrame + open.frames) % capacityFrames;
    const frames = Math.min(left, capacityFrames - position);
    open.checkRoom(frames);
    for (const [index, { ring }] of inputs.entries()) {
      open.write(index, new Uint8Array(memory.buffer, ring + 4 * position, 4 * frames));
    }
    if (waitingFrames() > capacityFrames - CHUNK_FRAMES) throw new Error("the disk is too slow");
    open.extend(frames);
    left -= frames;
  }
  parentPort?.postMessage({ take: open.number, path: open.path, frames: open.frames } satisfies RecordReport);
}

/** What goes wrong reaches the control thread as this thread's error. */
function guarded(work: (open: Take) => void): void {
  try {
    take ??= new Take(folder, rateHz);
    work(take);
  } catch (error) {
    try {
      take?.close();
    } catch {
      // The first failure is the one to tell.
    }
    throw new Error(causeOf(error));
  }
}

guarded((open) => {
  for (const { name } of inputs) open.addInput(name);
  drain(open);
});
const timer = setInterval(() => guarded(drain), PERIOD_MS);
parentPort?.on("message", (order: RecordOrder) =>
  guarded((open) => {
    if ("ring" in order) {
      open.addInput(order.name);
      inputs.push(order);
      return;
    }
    drain(open, order.endFrame);
    open.close();
    clearInterval(timer);
    parentPort?.close();
  }),
);
