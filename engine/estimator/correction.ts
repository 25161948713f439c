/** From offsets to the delays that undo them, and the filter that delays by a fraction of a frame. */

import { windowedSinc } from "../dsp/filters/sinc.js";
import { FIR_TAPS } from "../dsp/memory/records.js";

/** A fractional delay needs this many frames on its newer side, and so cannot be shorter. */
export const LEAD_FRAMES = FIR_TAPS / 2 - 1;
/** Flat within 0.02 dB up to 16 kHz at a rate of 44.1 kHz. */
const KAISER_BETA = 6.5;
/** A delay this near a whole number is made whole, which leaves the samples as they are. */
const SNAP_FRAMES = 0.03;

export interface Fir {
  /** How late the newest frame that it weighs is. Below 0, it looks ahead. */
  readonly newestFrames: number;
  /** The oldest frame's first. */
  readonly weights: readonly number[];
}

const snapped = (frames: number): number =>
  Math.abs(frames - Math.round(frames)) <= SNAP_FRAMES ? Math.round(frames) : frames;

/** Brings every channel to the latest arrival. One whose offset is unknown is left alone. */
export function delaysOf(offsetsFrames: readonly (number | undefined)[]): number[] {
  const latest = Math.max(...offsetsFrames.map((offset) => offset ?? -Infinity));
  return offsetsFrames.map((offset) => (offset === undefined ? 0 : snapped(latest - offset)));
}

/** The same where there is no looking ahead: if a fractional delay is too short, all wait the few frames that it lacks. */
export function causalDelaysOf(offsetsFrames: readonly (number | undefined)[]): number[] {
  const delays = delaysOf(offsetsFrames);
  const lacking = Math.max(0, ...delays.map((delay) => (Number.isInteger(delay) ? 0 : Math.ceil(LEAD_FRAMES - delay))));
  return delays.map((delay, index) => (offsetsFrames[index] === undefined ? 0 : delay + lacking));
}

/** A windowed sinc, or for a whole delay one weight. */
export function firFor(delayFrames: number, inverted: boolean): Fir {
  const sign = inverted ? -1 : 1;
  if (Number.isInteger(delayFrames)) return { newestFrames: delayFrames, weights: [sign] };
  const newestFrames = Math.floor(delayFrames) - LEAD_FRAMES;
  const weights = windowedSinc(FIR_TAPS, (tap) => newestFrames + FIR_TAPS - 1 - tap - delayFrames, KAISER_BETA);
  return { newestFrames, weights: weights.map((weight) => sign * weight) };
}

/** The filter's output at one frame. What lies outside the samples is silence. */
export function filteredAt(samples: Float32Array, frame: number, { newestFrames, weights }: Fir): number {
  const oldest = frame - newestFrames - weights.length + 1;
  let sum = 0;
  for (let tap = 0; tap < weights.length; tap++) sum += (weights[tap] ?? 0) * (samples[oldest + tap] ?? 0);
  return sum;
}
