/** The bins that would mislead, as the window makes them favour the offset nearest to none. */
import { indexOfPeak, peakOf, sumOf } from "./arrays.js";
import type { Spectra } from "./spectra.js";

/** How alike a tone's turn of phase is from window to window. Noise has about 0.2. */
const MIN_STEADINESS = 0.8;
/** Lines too close for a valley between them come from a loop that is longer than the range. */
const MAX_VALLEY = 0.1;
const LOBE_BINS = 3;
/** A peak's leakage falls by 18 dB an octave from this many bins away. A steady tone is given a wide berth. */
const SKIRT_BINS = { steady: LOBE_BINS, other: 1.2 } as const;
/** 110 dB below the strongest bin, there may be only rounding. */
export const DEPTH = 1e-11;
const PURE_SHARE = 0.999;

/** Whether nearly all the power is at one frequency. */
export function isPureTone(power: Float64Array): boolean {
  const bin = indexOfPeak(power);
  return sumOf(power.subarray(Math.max(bin - 2 * LOBE_BINS, 0), bin + 2 * LOBE_BINS)) > PURE_SHARE * sumOf(power);
}

function isSteadyAt({ referencePower: powers, turn, windows }: Spectra, bin: number): boolean {
  const power = powers[bin] ?? 0;
  if (Math.hypot(turn[2 * bin] ?? 0, turn[2 * bin + 1] ?? 0) < MIN_STEADINESS * power * (1 - 1 / windows)) return false;
  return Math.min(...powers.subarray(bin, bin + LOBE_BINS + 1)) <= MAX_VALLEY * power;
}

/**
 * The reference's power in the bins that hold a steady tone, such as hum or a held chord, which fits any number of its
 * periods; and in those that hold only a louder bin's leakage. The others have 0.
 */
export function misleadingPowerOf(spectra: Spectra): Float64Array {
  const powers = spectra.referencePower;
  const floor = Math.max(
    DEPTH * peakOf(powers),
    powers.reduce((least, power) => Math.min(least, power)),
  );
  const skirts = new Float64Array(powers.length);
  for (let bin = 0; bin < powers.length; bin++) {
    const power = powers[bin] ?? 0;
    if (power <= (powers[bin - 1] ?? 0) || power < (powers[bin + 1] ?? 0)) continue;
    const isSteady = isSteadyAt(spectra, bin);
    for (let away = isSteady ? 0 : LOBE_BINS; away < powers.length; away++) {
      const level = power * Math.min(SKIRT_BINS[isSteady ? "steady" : "other"] / away, 1) ** 6;
      if (level <= floor) break;
      if (level > (skirts[bin - away] ?? level)) skirts[bin - away] = level;
      if (level > (skirts[bin + away] ?? level)) skirts[bin + away] = level;
    }
  }
  return powers.map((power, bin) => (power <= (skirts[bin] ?? 0) ? power : 0));
}
