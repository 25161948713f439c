/** The audio thread behind the native callback. It mixes while the driver's thread waits, and so adds no period. */
import { addressOf } from "../../system/native.js";
import { pairWithThread } from "../../system/priority.js";
import type { Cycle } from "../common/driver.js";
import type { Handoff } from "./handoff.js";
import { callbackLibrary } from "./library.js";

/** `mix` is for a driver that has more to do than `cycle.mix`. */
export function pumpCallback(handoff: Handoff, cycle: Cycle, mix: (frames: number) => void = cycle.mix): void {
  const { address, followsGap, isServed } = handoff;
  const { memory, inputs, outputs } = cycle;
  const nextBlock = callbackLibrary().func("int nextBlock(void*)");
  handoff.samples.set([addressOf(memory, inputs.address), addressOf(memory, outputs.address)]);
  handoff.strideFrames[0] = outputs.channelStrideBytes / 4;
  cycle.ready(() => pairWithThread(Atomics.load(handoff.threadId, 0)));
  Atomics.store(isServed, 0, 1);
  while (cycle.isRunning()) {
    const frames: number = nextBlock(address);
    if (frames === 0) continue;
    cycle.begin();
    if (followsGap[0] !== 0) cycle.fadeBackIn();
    mix(frames);
    cycle.end(frames);
  }
  Atomics.store(isServed, 0, 0);
}
