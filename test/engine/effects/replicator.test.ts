/** The formulas of Hummel (2016). */
/** The formulas of Hummel (2016), with the paper's two conversions from dB corrected. */
import { describe, expect, test } from "vitest";
import { expectButterworthCuts, expectHits } from "../../rigs/audio/expectations.js";
import { between, constant, db, gain, impulse, peakDb } from "../../rigs/audio/signals.js";
import { mix, monoToStereo, oneTrack, throughInsert } from "../../rigs/engine/test-mixer.js";

describe("replicator", () => {
  const type = "replicator";
  const wetOnly = (...lines) => ({ type, dry: { gain: -Infinity }, lines });

  test.each([44_100, 96_000])(
    "a line is t·fs/1000 samples late at %i Hz, and each repeat is `feedback` of the last",
    (rate) => {
      const out = throughInsert(wetOnly({ time: 30, gain: -6, feedback: 0.5 }), impulse(rate / 480_000, 1), { rate });
      expectHits(
        out,
        [1, 2, 3].map((repeat) => [(repeat * 30 * rate) / 1000, gain(-6) * 0.5 ** (repeat - 1)]),
      );
    },
  );

  test("the dry signal and eight lines are each panned with equal power", () => {
    const lines = Array.from({ length: 8 }, (_, index) => ({ time: 1 + index, gain: -index, pan: index / 5 - 0.8 }));
    const dry = { time: 0, gain: -3, pan: -0.5 };
    const outputs = monoToStereo({ type, dry: { gain: dry.gain, pan: dry.pan }, lines }, impulse(0.02, 1));
    for (const [side, curve] of [Math.cos, Math.sin].entries()) {
      const expected = [dry, ...lines].map((each) => [
        48 * each.time,
        gain(each.gain) * curve(((each.pan + 1) * Math.PI) / 4),
      ]);
      expectHits(outputs[side], expected);
    }
  });

  test("a line shorter than the block repeats exactly", () => {
    const out = throughInsert(wetOnly({ time: 0.125, feedback: 0.9 }), impulse(0.01, 1), { block: 480 });
    expectHits(
      out,
      Array.from({ length: 79 }, (_, index) => [6 * (index + 1), 0.9 ** index]),
    );
  });

  test("each line has its own tempo sync", () => {
    const insert = wetOnly({ sync: true, bars: "1/8T", time: 1 }, { time: 10, bars: 1 });
    expectHits(mix({ tempo: 100, ...oneTrack({ inserts: [insert] }) }, [impulse(0.3, 1)])[0], [
      [480, 1],
      [9600, 1],
    ]);
  });

  test("a line's filters add no delay", () => {
    const out = throughInsert(wetOnly({ time: 10, hpf: 300, lpf: 3000 }), impulse(0.2));
    expect(out.findIndex(Boolean)).toBe(480);
    expectButterworthCuts(out);
  });

  test("at unity feedback a repeat does not decay, and a steady input stays bounded", () => {
    const insert = wetOnly({ time: 1, feedback: 1, gain: -20 });
    expect(peakDb(between(throughInsert(insert, impulse(2, 1)), 1.9))).toBeCloseTo(-20, 4);
    expect(peakDb(throughInsert(insert, constant(0.5, 2)))).toBeLessThan(db(0.5 + 1.25) - 20);
  });
});
