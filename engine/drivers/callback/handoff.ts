/** The memory through which the native callback and the audio thread pass each block. */
import { DEFAULT_RATE_HZ, LIMITS } from "../../params/limits.js";
import { msToFrames } from "../../params/units.js";
import { type Pointer, pointerTo } from "../../system/native.js";
import { waitUntil } from "../../util/wait.js";
import { COUNTER } from "../common/counters.js";
import { MAX_BLOCK_FRAMES } from "../common/driver.js";
import { createSignalling } from "./library.js";

/** The fields of `Handoff` in callback.c, in the same order, with their lengths. `WORDS` continues the list. */
const POINTERS = {
  wake: 1,
  wait: 1,
  errnoLocation: 1,
  signals: 2,
  /** For JACK: `jack_port_get_buffer`, `jack_last_frame_time`, and our client and ports. */
  portBuffer: 1,
  cycleStart: 1,
  client: 1,
  inputPorts: LIMITS.channels,
  outputPorts: LIMITS.channels,
  /** The mixer's buffers: inputs, then outputs. */
  samples: 2,
  dropouts: 1,
  reportedDropouts: 1,
} as const;

const WORDS = {
  inputs: 1,
  outputs: 1,
  strideFrames: 1,
  maxFrames: 1,
  frameNs: 1,
  fadeFrames: 1,
  isFreewheeling: 1,
  /** Whether the audio thread is taking blocks. Until then the outputs are silent, and no dropout is counted. */
  isServed: 1,
  // Only callback.c writes the fields below. `blocks` is two counts: the blocks given, and the blocks mixed.
  blocks: 2,
  takenBlocks: 1,
  frames: 1,
  /** Whether the block before this one was lost. */
  followsGap: 1,
  calls: 1,
  silentCalls: 1,
  /** The id of the driver's thread, on Linux. */
  threadId: 1,
  isSilent: 1,
  fadeLeftFrames: 1,
  /** For each output, its latest sample, and the one that a stall fades out from. */
  last: LIMITS.channels,
  held: LIMITS.channels,
} as const;

const FADE_OUT_MS = 5;

const total = (lengths: readonly number[]): number => lengths.reduce((sum, length) => sum + length, 0);
const POINTER_BYTES = 8 * total(Object.values(POINTERS));

function viewsOf<Name extends string, View>(
  fields: Readonly<Record<Name, number>>,
  viewAt: (index: number, length: number) => View,
): Record<Name, View> {
  const lengths = Object.values<number>(fields);
  const views = Object.keys(fields).map((name, at) => [name, viewAt(total(lengths.slice(0, at)), lengths[at] ?? 0)]);
  return Object.fromEntries(views);
}

/** A typed array over each field. The object can be posted to another thread. */
export interface Handoff
  extends Readonly<Record<keyof typeof POINTERS, BigUint64Array>>,
    Readonly<Record<keyof typeof WORDS, Int32Array>> {
  readonly address: Pointer;
}

/** Keeps memory from being collected, because a driver may call back until the process ends. */
const retained: unknown[] = [];

export function createHandoff(counters: Int32Array): Handoff {
  const memory = new SharedArrayBuffer(POINTER_BYTES + 4 * total(Object.values(WORDS)));
  retained.push(memory, counters);
  const handoff = {
    address: pointerTo(memory),
    ...viewsOf(POINTERS, (index, length) => new BigUint64Array(memory, 8 * index, length)),
    ...viewsOf(WORDS, (index, length) => new Int32Array(memory, POINTER_BYTES + 4 * index, length)),
  };
  const { wake, wait, errnoLocation = 0n, signals = [] } = createSignalling();
  handoff.wake[0] = wake;
  handoff.wait[0] = wait;
  handoff.errnoLocation[0] = errnoLocation;
  handoff.signals.set(signals);
  handoff.dropouts[0] = pointerTo(counters.buffer, 4 * COUNTER.dropouts);
  handoff.reportedDropouts[0] = pointerTo(counters.buffer, 4 * COUNTER.reportedDropouts);
  handoff.maxFrames[0] = MAX_BLOCK_FRAMES;
  setHandoffRate(handoff, DEFAULT_RATE_HZ);
  return handoff;
}

/** Call before the audio thread starts. */
export function setHandoffRate({ frameNs, fadeFrames }: Handoff, rateHz: number): void {
  frameNs[0] = 1e9 / rateHz;
  fadeFrames[0] = msToFrames(FADE_OUT_MS, rateHz);
}

/** Resolves once the driver has called back. Never resolves if the driver hangs. */
export const waitForFirstCall = ({ calls }: Handoff): Promise<unknown> =>
  waitUntil(() => Atomics.load(calls, 0) !== 0, Infinity);
