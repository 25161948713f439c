/** A track's impulse response before and after correction, small enough to send to a page. */

import { indexOfPeak, peakOf } from "../estimator/arrays.js";
import { filteredAt, firFor } from "../estimator/correction.js";
import type { Offset } from "../estimator/reading.js";
import { framesToMs, msToFrames } from "../params/units.js";
import type { ImpulsePicture } from "../protocol/messages.js";

const MAX_POINTS_A_SIDE = 256;
const MIN_REACH_MS = 2;
/** How far it reaches on either side, for the farther of the peak and the offset. */
const HEADROOM = 1.5;

/** `impulse` has no offset in the middle. */
export function pictureOf(impulse: Float32Array, { offsetFrames, inverted }: Offset, rateHz: number): ImpulsePicture {
  const middle = (impulse.length - 1) / 2;
  const farthest = Math.max(Math.abs(indexOfPeak(impulse) - middle), Math.abs(offsetFrames));
  const reachFrames = Math.min(Math.max(HEADROOM * farthest, msToFrames(MIN_REACH_MS, rateHz)), middle);
  const stepFrames = Math.max(Math.ceil(reachFrames / MAX_POINTS_A_SIDE), 1);
  const pointsASide = Math.floor(reachFrames / stepFrames);
  const fir = firFor(-offsetFrames, inverted);
  const after = impulse.map((_, frame) => filteredAt(impulse, frame, fir));
  const scale = Math.max(peakOf(impulse), peakOf(after)) || 1;
  // Each point is the largest of its frames, so that no peak falls between two.
  const pointsOf = (samples: Float32Array): number[] =>
    Array.from({ length: 2 * pointsASide + 1 }, (_, point) => {
      const from = middle + (point - pointsASide) * stepFrames - Math.floor(stepFrames / 2);
      return Math.round((1000 * (samples[indexOfPeak(samples, from, from + stepFrames)] ?? 0)) / scale) / 1000;
    });
  return { stepMs: framesToMs(stepFrames, rateHz), before: pointsOf(impulse), after: pointsOf(after) };
}
