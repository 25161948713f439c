/** Helpers for arrays of samples. A range includes `from` and excludes `to`. Samples outside the array are zero. */

type Samples = Float32Array | Float64Array;

export function excerpt(samples: Float32Array, from: number, frames: number): Float32Array {
  const part = new Float32Array(frames);
  if (from + frames > 0) part.set(samples.subarray(Math.max(from, 0), from + frames), Math.max(-from, 0));
  return part;
}

export function dot(a: Samples, b: Samples): number {
  let sum = 0;
  for (let index = Math.min(a.length, b.length) - 1; index >= 0; index--) sum += (a[index] ?? 0) * (b[index] ?? 0);
  return sum;
}

export function sumOf(values: ArrayLike<number>): number {
  let sum = 0;
  for (let index = 0; index < values.length; index++) sum += values[index] ?? 0;
  return sum;
}

export const energyOf = (samples: Samples): number => dot(samples, samples);

/** The normalised correlation of two signals, from -1 to 1. */
export const similarity = (a: Samples, b: Samples): number => dot(a, b) / Math.sqrt(energyOf(a) * energyOf(b)) || 0;

export function indexOfPeak(samples: Samples, from = 0, to: number = samples.length): number {
  let found = Math.max(from, 0);
  for (let index = found, peak = 0; index < Math.min(to, samples.length); index++) {
    const magnitude = Math.abs(samples[index] ?? 0);
    if (magnitude <= peak) continue;
    peak = magnitude;
    found = index;
  }
  return found;
}

export const peakOf = (samples: Samples, from?: number, to?: number): number =>
  Math.abs(samples[indexOfPeak(samples, from, to)] ?? 0);

/** A moving average of each value and up to `radius` neighbours on either side. */
export function smoothed(values: Float64Array, radius: number): Float64Array {
  const totals = new Float64Array(values.length + 1);
  for (let index = 0; index < values.length; index++) totals[index + 1] = (totals[index] ?? 0) + (values[index] ?? 0);
  return values.map((_, index) => {
    const from = Math.max(index - radius, 0);
    const to = Math.min(index + radius + 1, values.length);
    return ((totals[to] ?? 0) - (totals[from] ?? 0)) / (to - from);
  });
}
