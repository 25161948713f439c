import { describe, expect, test } from "vitest";
import {
  between,
  constant,
  difference,
  frames,
  gain,
  impulse,
  joined,
  noise,
  peakDb,
  tone,
} from "../../rigs/audio/signals.js";
import { mix, oneTrack, throughInsert } from "../../rigs/engine/test-mixer.js";

describe("limiter", () => {
  test.each([0, 0.1, 1.5, 20])("with %d ms of look-ahead no sample passes the ceiling", (lookahead) => {
    const input = joined(noise(1, -40, 0.05), impulse(0.05, 30), noise(2, 12, 0.2), tone(30, 6, 0.2));
    const out = throughInsert({ type: "limiter", ceiling: -6, lookahead, release: 5 }, input);
    expect(peakDb(out)).toBeCloseTo(-6, 3);
  });

  test("it turns a tone down, and does not clip it", () => {
    const out = throughInsert({ type: "limiter", ceiling: -12 }, tone(1000, 0, 0.3));
    expect(peakDb(difference(between(out, 0.1015), between(tone(1000, -12, 0.3), 0.1)))).toBeLessThan(-90);
  });

  test("it recovers by its release time, with both sides together", () => {
    const show = oneTrack({
      input: [1, 2],
      output: [1, 2],
      inserts: [{ type: "limiter", ceiling: -20, lookahead: 0, release: 100 }],
    });
    const [, right] = mix(show, [impulse(0.2, 1), constant(0.05, 0.2)]);
    expect(right[0] / 0.05).toBeCloseTo(gain(-20), 4);
    expect(right[frames(0.1)] / 0.05).toBeCloseTo(1 - 0.9 / Math.E, 3);
  });
});
