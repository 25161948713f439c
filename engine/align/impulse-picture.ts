/** A track's impulse response before and after correction, small enough to send to the web UI. */
import { indexOfPeak, peakOf } from "../estimator/arrays.js";
import { delayFir, filteredAt } from "../estimator/correction.js";
import type { Offset } from "../estimator/reading.js";
import { framesToMs, msToFrames } from "../params/units.js";
import type { ImpulsePicture } from "../protocol/messages.js";

const MAX_POINTS_PER_SIDE = 256;
const MIN_REACH_MS = 2;
/** The picture extends this many times as far as the peak or the offset, whichever is farther from zero. */
const MARGIN = 1.5;

/** `impulse` has zero offset in the middle. */
export function impulsePicture(impulse: Float32Array, offset: Offset, rateHz: number): ImpulsePicture {
  const middle = (impulse.length - 1) / 2;
  const farthest = Math.max(Math.abs(indexOfPeak(impulse) - middle), Math.abs(offset.offsetFrames));
  const reachFrames = Math.min(Math.max(MARGIN * farthest, msToFrames(MIN_REACH_MS, rateHz)), middle);
  const stepFrames = Math.max(Math.ceil(reachFrames / MAX_POINTS_PER_SIDE), 1);
  const pointsPerSide = Math.floor(reachFrames / stepFrames);
  const fir = delayFir(-offset.offsetFrames, offset.inverted);
  const after = impulse.map((_, frame) => filteredAt(impulse, frame, fir));
  const scale = Math.max(peakOf(impulse), peakOf(after)) || 1;
  // Each point is the largest sample of its frames, so that no peak is lost between two points.
  const pointsOf = (samples: Float32Array): number[] =>
    Array.from({ length: 2 * pointsPerSide + 1 }, (_, point) => {
      const from = middle + (point - pointsPerSide) * stepFrames - Math.floor(stepFrames / 2);
      return Math.round((1000 * (samples[indexOfPeak(samples, from, from + stepFrames)] ?? 0)) / scale) / 1000;
    });
  return { stepMs: framesToMs(stepFrames, rateHz), before: pointsOf(impulse), after: pointsOf(after) };
}
