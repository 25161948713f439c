/** Turns measured offsets into the delays that undo them, and designs the fractional delay filter. */
import { windowedSinc } from "../dsp/filters/sinc.js";
import { FIR_TAPS } from "../dsp/memory/records.js";

/** A fractional delay filter needs this many frames after its centre, so a causal one cannot delay by less. */
export const LEAD_FRAMES = FIR_TAPS / 2 - 1;
/** Makes the filter flat within 0.02 dB up to 16 kHz, at a rate of 44.1 kHz. */
const KAISER_BETA = 6.5;
/** A delay this near a whole number is rounded, so that the samples pass unfiltered. */
const SNAP_FRAMES = 0.03;

export interface Fir {
  /** The delay of the newest tap. Below 0, the filter looks ahead. */
  readonly newestFrames: number;
  /** The tap weights, starting with that of the oldest frame. */
  readonly weights: readonly number[];
}

const snapped = (frames: number): number =>
  Math.abs(frames - Math.round(frames)) <= SNAP_FRAMES ? Math.round(frames) : frames;

/** The delays, in frames, that line all channels up with the latest. A channel with no offset is not delayed. */
export function alignmentDelays(offsetsFrames: readonly (number | undefined)[]): number[] {
  const latest = Math.max(...offsetsFrames.map((offset) => offset ?? -Infinity));
  return offsetsFrames.map((offset) => (offset === undefined ? 0 : snapped(latest - offset)));
}

/** `alignmentDelays` for live use, with no look-ahead: all delays grow until every fractional one is long enough. */
export function causalAlignmentDelays(offsetsFrames: readonly (number | undefined)[]): number[] {
  const delays = alignmentDelays(offsetsFrames);
  const fractional = delays.filter((delay) => !Number.isInteger(delay));
  const extraFrames = Math.max(0, ...fractional.map((delay) => Math.ceil(LEAD_FRAMES - delay)));
  return delays.map((delay, index) => (offsetsFrames[index] === undefined ? 0 : delay + extraFrames));
}

/** The filter for a delay and a polarity: a windowed sinc, or a single tap for a whole number of frames. */
export function delayFir(delayFrames: number, inverted: boolean): Fir {
  const sign = inverted ? -1 : 1;
  if (Number.isInteger(delayFrames)) return { newestFrames: delayFrames, weights: [sign] };
  const newestFrames = Math.floor(delayFrames) - LEAD_FRAMES;
  const weights = windowedSinc(FIR_TAPS, (tap) => newestFrames + FIR_TAPS - 1 - tap - delayFrames, KAISER_BETA);
  return { newestFrames, weights: weights.map((weight) => sign * weight) };
}

/** The filter's output at one frame. Frames outside `samples` are silent. */
export function filteredAt(samples: Float32Array, frame: number, { newestFrames, weights }: Fir): number {
  const oldest = frame - newestFrames - weights.length + 1;
  let sum = 0;
  for (let tap = 0; tap < weights.length; tap++) sum += (weights[tap] ?? 0) * (samples[oldest + tap] ?? 0);
  return sum;
}
