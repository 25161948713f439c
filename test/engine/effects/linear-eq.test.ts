import { describe, expect, test } from "vitest";
import {
  between,
  constant,
  db,
  difference,
  impulse,
  noise,
  peakDb,
  responseDb,
  tone,
} from "../../rigs/audio/signals.js";
import { mix, oneTrack, through } from "../../rigs/engine/test-mixer.js";

describe("linear-eq", () => {
  const inserts = [{ type: "linear-eq", bands: [{ freq: 1000, gain: 9, q: 2 }] }];
  const CENTRE = 1920 + 128;

  test("its impulse response is symmetric about its latency", () => {
    const out = through({ inserts }, impulse(0.1)).subarray(0, 2 * CENTRE + 1);
    expect(peakDb(difference(out, out.toReversed()))).toBeLessThan(-140);
    expect(responseDb(out, 1000) - db(0.125)).toBeCloseTo(9, 2);
  });

  test("left and right do not leak into each other", () => {
    const [left, right] = mix(oneTrack({ input: [1, 2], output: [1, 2], inserts }), [
      constant(0, 0.2),
      noise(1, -12, 0.2),
    ]);
    expect(peakDb(left)).toBeLessThan(-120);
    expect(peakDb(difference(right, through({ inserts }, noise(1, -12, 0.2))))).toBeLessThan(-120);
  });

  test("a moving band is heard while it moves, and a change that is undone at once in a long filter is not", () => {
    const address = "/tracks/a/inserts/linear-eq/bands/1/gain";
    const sweep = Array.from({ length: 100 }, (_, step) => [step / 100, address, 9 - step / 5]);
    expect(peakDb(between(through({ inserts }, tone(1000, -20, 1), { events: sweep }), 0.9))).toBeLessThan(-24);
    const long = { inserts: [{ type: "linear-eq", length: 1000, bands: [{}] }] };
    const events = [
      [0.1, address, 12],
      [0.15, address, 0],
    ];
    expect(peakDb(through(long, tone(1000, -20, 2.5), { events }))).toBeCloseTo(-20, 2);
  });

  test("a band can be changed while it runs", () => {
    const out = through({ inserts }, tone(1000, -20, 0.5), {
      events: [[0.2, "/tracks/a/inserts/linear-eq/bands/1/gain", -6]],
    });
    expect([peakDb(between(out, 0.1, 0.2)), peakDb(between(out, 0.35))]).toEqual([
      expect.closeTo(-11, 1),
      expect.closeTo(-26, 1),
    ]);
  });
});
