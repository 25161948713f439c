import fc from "fast-check";
import { expect, test } from "vitest";
import { alignmentDelays, causalAlignmentDelays, delayFir } from "../../../engine/estimator/correction.js";
import { db, responseDb } from "../../rigs/audio/signals.js";

test("every channel is delayed to the latest arrival, and one with an unknown offset is left alone", () => {
  expect(alignmentDelays([0, 37.5, -10, undefined])).toEqual([37.5, 0, 47.5, 0]);
  expect(causalAlignmentDelays([0, 37.5, -10, undefined])).toEqual([37.5, 0, 47.5, 0]);
});

test("live correction aligns any offsets with no look-ahead, and adds at most 7 samples", () => {
  const offset = fc.oneof(fc.double({ min: -9, max: 9, noNaN: true }), fc.integer({ min: -3000, max: 3000 }));
  const property = fc.property(fc.array(offset, { minLength: 2, maxLength: 6 }), (offsets) => {
    const delays = causalAlignmentDelays(offsets);
    const arrivals = delays.map((delay, index) => delay + offsets[index]);
    expect(Math.max(...arrivals) - Math.min(...arrivals)).toBeLessThan(0.061);
    expect(Math.min(...delays)).toBeLessThanOrEqual(7);
    for (const delay of delays) expect(delayFir(delay, false).newestFrames).toBeGreaterThanOrEqual(0);
  });
  fc.assert(property, { seed: 4 });
});

test.each([44_100, 48_000])("at %i Hz, every fractional delay has the right level and phase up to 16 kHz", (rate) => {
  for (let delay = 20.05; delay < 21; delay += 0.05) {
    const { newestFrames, weights } = delayFir(delay, false);
    const response = weights.toReversed();
    for (const hz of [20, 1000, 8000, 12_000, 16_000]) {
      expect(Math.abs(responseDb(response, hz, rate))).toBeLessThan(0.02);
      const turn = (tap) => (2 * Math.PI * hz * (newestFrames + tap - delay)) / rate;
      const outOfPhase = response.reduce((sum, weight, tap) => sum + weight * Math.sin(turn(tap)), 0);
      expect(db(Math.abs(outOfPhase))).toBeLessThan(-50);
    }
  }
});
