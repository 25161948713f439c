import { expect } from "vitest";
import { db, hits, RATE, responseDb } from "./signals.js";

/** Expects `samples` to be silent except for the `[frame, value]` pairs in `expected`. */
export function expectHits(samples, expected) {
  expect(hits(samples)).toEqual(expected.map(([frame, value]) => [frame, expect.closeTo(value, 6)]));
}

/** Matches a list of numbers, each to six decimal places. */
export const allCloseTo = (...values) => values.map((value) => expect.closeTo(value, 6));

/** Expects an `impulse` after two-pole Butterworth cuts at 300 Hz and 3 kHz, as in the Audio EQ Cookbook. */
export function expectButterworthCuts(impulseResponse) {
  const warped = (hz) => Math.tan((Math.PI * hz) / RATE);
  const cutDb = (ratio) => -10 * Math.log10(1 + ratio ** 4);
  for (const hz of [75, 300, 1000, 3000, 12_000]) {
    const expected = cutDb(warped(300) / warped(hz)) + cutDb(warped(hz) / warped(3000));
    expect(responseDb(impulseResponse, hz) - db(0.125)).toBeCloseTo(expected, 2);
  }
}
