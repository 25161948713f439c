/**
 * Steady tones, such as hum or a held chord. Each fits any number of its periods, and yet the window makes it seem to
 * favour the offset nearest to none. So they get no say.
 */
import { indexOfPeak, sumOf } from "./arrays.js";
import type { Spectra } from "./spectra.js";

/** How alike its turn of phase must be from window to window. Noise has about 0.2. */
const MIN_STEADINESS = 0.8;
/** A tone fills this many bins on either side. Its skirts then fall by 18 dB an octave, to -110 dB at the reach. */
const LOBE_BINS = 3;
const REACH_BINS = 200;
/** Lines too close for a valley between them come from a loop that is longer than the range. */
const MAX_VALLEY = 0.1;
const PURE_SHARE = 0.999;

/** Whether nearly all the power is at one frequency. */
export function isPureTone(power: Float64Array): boolean {
  const bin = indexOfPeak(power);
  return sumOf(power.subarray(Math.max(bin - 2 * LOBE_BINS, 0), bin + 2 * LOBE_BINS)) > PURE_SHARE * sumOf(power);
}

/** The reference's power in the bins that hold a steady tone or its skirts, and 0 in the others. */
export function steadyPowerOf({ referencePower: powers, turn, windows }: Spectra): Float64Array {
  const skirts = new Float64Array(powers.length);
  for (let bin = 0; bin < powers.length; bin++) {
    const power = powers[bin] ?? 0;
    if (power <= (powers[bin - 1] ?? 0) || power < (powers[bin + 1] ?? 0)) continue;
    if (Math.min(...powers.subarray(bin, bin + LOBE_BINS + 1)) > MAX_VALLEY * power) continue;
    if (Math.hypot(turn[2 * bin] ?? 0, turn[2 * bin + 1] ?? 0) < MIN_STEADINESS * power * (1 - 1 / windows)) continue;
    for (let near = Math.max(bin - REACH_BINS, 0); near < Math.min(bin + REACH_BINS, powers.length); near++) {
      const fall = (LOBE_BINS / Math.max(Math.abs(near - bin), LOBE_BINS)) ** 6;
      skirts[near] = Math.max(skirts[near] ?? 0, power * fall);
    }
  }
  return powers.map((power, bin) => (power <= (skirts[bin] ?? 0) ? power : 0));
}
