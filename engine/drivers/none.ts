/** Keeps time with no device: inputs are silent, and outputs go nowhere. */
import { DEFAULT_RATE_HZ } from "../params/limits.js";
import { createStopwatch } from "../system/stopwatch.js";
import { DEFAULT_BLOCK_FRAMES, type Driver } from "./common/driver.js";

/** Falling this far behind the clock counts as a dropout. */
const SLACK_NS = 50_000_000;
const NAP_MS = 1;

export const none: Driver<{ blockFrames: number; rateHz: number }> = {
  list: async () => [],

  open: async ({ inputs, outputs, blockFrames = DEFAULT_BLOCK_FRAMES, rateHz = DEFAULT_RATE_HZ }) => ({
    title: "no sound device",
    rateHz,
    blockFrames,
    inputs,
    outputs,
    maxBlockFrames: blockFrames,
    interleaved: false,
    handle: { blockFrames, rateHz },
    latencyFrames: () => blockFrames,
    widen: async () => {},
  }),

  pump({ blockFrames, rateHz }, cycle) {
    const blockNs = Math.round((blockFrames * 1e9) / rateHz) | 0;
    const neverWoken = new Int32Array(new SharedArrayBuffer(4));
    cycle.ready();
    const lap = createStopwatch();
    for (let owedNs = 0; cycle.isRunning(); owedNs += lap()) {
      if (owedNs > blockNs + SLACK_NS) {
        cycle.countDropout();
        owedNs = blockNs;
      }
      if (owedNs < blockNs) {
        Atomics.wait(neverWoken, 0, 0, NAP_MS);
      } else {
        cycle.begin();
        cycle.mix(blockFrames);
        cycle.end(blockFrames);
        owedNs -= blockNs;
      }
    }
  },
};
