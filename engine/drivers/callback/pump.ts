/** The audio thread's loop with the native callback. It mixes while the driver's thread waits, so it adds no period. */
import { pointerTo } from "../../system/native.js";
import { pairWithDriverThread } from "../../system/priority.js";
import type { BlockProcessor } from "../common/driver.js";
import type { Handoff } from "./handoff.js";
import { callbackLibrary } from "./library.js";

/** A driver that has more to do in each block passes its own `mix`. */
export function pumpCallback(handoff: Handoff, processor: BlockProcessor, mix = processor.mix): void {
  const { address, followsGap, isServed } = handoff;
  const { memory, inputs, outputs } = processor;
  const nextBlock = callbackLibrary().func("int nextBlock(void*)");
  handoff.samples.set([pointerTo(memory, inputs.address), pointerTo(memory, outputs.address)]);
  handoff.strideFrames[0] = outputs.channelStrideBytes / 4;
  processor.ready(() => pairWithDriverThread(Atomics.load(handoff.threadId, 0)));
  Atomics.store(isServed, 0, 1);
  while (processor.isRunning()) {
    const frames: number = nextBlock(address);
    if (frames === 0) continue;
    processor.begin();
    if (followsGap[0] !== 0) processor.fadeBackIn();
    mix(frames);
    processor.end(frames);
  }
  Atomics.store(isServed, 0, 0);
}
