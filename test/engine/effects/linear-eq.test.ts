import { describe, expect, test } from "vitest";
import {
  between,
  constant,
  db,
  difference,
  frames,
  gain,
  impulse,
  joined,
  noise,
  peakDb,
  responseDb,
  tone,
} from "../../rigs/audio/signals.js";
import { mix, oneTrack, through } from "../../rigs/engine/test-mixer.js";

describe("limiter", () => {
  test.each([0, 0.1, 1.5, 20])("with %d ms of look-ahead no sample passes the ceiling", (lookahead) => {
    const input = joined(noise(1, -40, 0.05), impulse(0.05, 30), noise(2, 12, 0.2), tone(30, 6, 0.2));
    const out = through({ inserts: [{ type: "limiter", ceiling: -6, lookahead, release: 5 }] }, input);
    expect(peakDb(out)).toBeCloseTo(-6, 3);
  });

  test("it turns a tone down, and does not clip it", () => {
    const out = through({ inserts: [{ type: "limiter", ceiling: -12 }] }, tone(1000, 0, 0.3));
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
