import { expect } from "vitest";
import { hits } from "./signals.js";

/** That the only samples which are not silent are these: `[frame, value]`. */
export function expectHits(samples, expected) {
  expect(hits(samples)).toEqual(expected.map(([frame, value]) => [frame, expect.closeTo(value, 6)]));
}
