import { kernel, record } from "../../dsp/memory/layout.js";
import { EffectIo, Ramp } from "../../dsp/memory/records.js";
import { quantity } from "../../params/parameter.js";
import { dbToGain, msToFrames, smoothingSpeed } from "../../params/units.js";
import { defineEffect } from "../common/effect.js";

const Limiter = kernel("Limiter", "effects/limiter/kernel", {
  io: EffectIo,
  windowFrames: "i32",
  position: "i32",
  ceiling: Ramp,
  releaseSpeed: "f32",
});

/** The start of `io.history`; a `LimiterFrame` follows for each frame of the window. Values are 1 - gain. */
const LimiterHistory = record("LimiterHistory", { released: "f64", windowSum: "f64", leading: "f32" });
const LimiterFrame = record("LimiterFrame", { released: "f64", left: "f32", right: "f32", wanted: "f32" });

export const limiter = defineEffect({
  type: "limiter",
  about: "A look-ahead peak limiter. No sample leaves it above the ceiling, and below it the signal is only delayed.",
  parameters: {
    ceiling: quantity("dB", [-60, 0], -1, "Highest sample peak"),
    lookahead: quantity("ms", [0, 100], 1.5, "Its attack time, and its latency"),
    release: quantity("ms", [1, 5000], 100, "Time constant of recovery"),
  },
  presets: {
    safety: { ceiling: -1, lookahead: 1.5, release: 100 },
    "in-ear": { ceiling: -6, lookahead: 0.3, release: 60 },
    stream: { ceiling: -2, lookahead: 5, release: 250 },
  },
  rebuiltBy: ["lookahead"],
  kernel: Limiter,
  shared: { Limiter, LimiterHistory, LimiterFrame },
  latencyFrames: ({ lookahead }, rateHz) => msToFrames(lookahead, rateHz),
  build({ state, settings, latencyFrames, rateHz }, arena) {
    const windowFrames = latencyFrames + 1;
    arena.set(state.windowFrames, windowFrames);
    return {
      historyBytes: LimiterHistory.bytes + windowFrames * LimiterFrame.bytes,
      // Long enough to include the peaks of a low note.
      warmUpFrames: 2 * latencyFrames + msToFrames(25, rateHz),
      update(writer) {
        writer.glide(state.ceiling, dbToGain(settings.ceiling));
        writer.set(state.releaseSpeed, smoothingSpeed(settings.release, rateHz));
      },
    };
  },
});
