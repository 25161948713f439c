/** Finds the bins of steady tones and of leakage. They mislead, because the window biases them towards zero offset. */
import { indexOfPeak, peakOf, sumOf } from "./arrays.js";
import type { Spectra } from "./spectra.js";

/** How constant a tone's phase advance must be from window to window. Noise has about 0.2. */
const MIN_STEADINESS = 0.8;
/** A tone needs a valley this deep beside it. Lines too close for one come from a loop longer than the range. */
const MAX_VALLEY = 0.1;
const LOBE_BINS = 3;
/** A peak's leakage falls by 18 dB an octave from this many bins away. A steady tone gets a wider skirt. */
const SKIRT_BINS = { steady: LOBE_BINS, other: 1.2 } as const;
/** 110 dB below the strongest bin, as a power ratio. Weaker bins may hold only rounding error. */
export const POWER_FLOOR = 1e-11;
const PURE_SHARE = 0.999;

/** Whether nearly all the power is at one frequency. */
export function isPureTone(power: Float64Array): boolean {
  const bin = indexOfPeak(power);
  return sumOf(power.subarray(Math.max(bin - 2 * LOBE_BINS, 0), bin + 2 * LOBE_BINS)) > PURE_SHARE * sumOf(power);
}

/** Whether a bin holds a steady tone, such as hum or a held chord, which matches at any whole number of periods. */
function isSteadyAt({ referencePower: powers, phaseAdvance, windows }: Spectra, bin: number): boolean {
  const power = powers[bin] ?? 0;
  const steadyPower = Math.hypot(phaseAdvance[2 * bin] ?? 0, phaseAdvance[2 * bin + 1] ?? 0);
  if (steadyPower < MIN_STEADINESS * power * (1 - 1 / windows)) return false;
  return Math.min(...powers.subarray(bin, bin + LOBE_BINS + 1)) <= MAX_VALLEY * power;
}

/** The reference's power in the bins that hold a steady tone or only a louder bin's leakage, and 0 in the others. */
export function misleadingPowerOf(spectra: Spectra): Float64Array {
  const powers = spectra.referencePower;
  const weakest = powers.reduce((least, power) => Math.min(least, power));
  const floor = Math.max(POWER_FLOOR * peakOf(powers), weakest);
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
