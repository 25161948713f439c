import { expect } from "vitest";
import { hits } from "./signals.js";

/** Expects `samples` to be silent except for the `[frame, value]` pairs in `expected`. */
export function expectHits(samples, expected) {
  expect(hits(samples)).toEqual(expected.map(([frame, value]) => [frame, expect.closeTo(value, 6)]));
}
