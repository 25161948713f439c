/** The noise burst that a ping sends, and how to find it in the return. */
import FFT from "fft.js";
import { dbToGain } from "../../params/units.js";
import { seededNoise } from "../../util/noise.js";

const PROBE_FRAMES = 8192;
const PROBE_PEAK_DB = -20;
/** The least ratio of the correlation's peak to its RMS. Noise alone reaches about 5. */
const MIN_PROMINENCE = 8;

export function createProbe(): Float32Array {
  const noise = seededNoise(PROBE_FRAMES);
  return Float32Array.from({ length: PROBE_FRAMES }, () => dbToGain(PROBE_PEAK_DB) * noise());
}

interface ProbeMatch {
  readonly frames: number;
  readonly isInverted: boolean;
}

/** Finds where the probe begins in `recording`, by cross-correlation. Returns `undefined` if it is not there. */
export function findProbe(probe: Float32Array, recording: Float32Array): ProbeMatch | undefined {
  const fft = new FFT(2 ** Math.ceil(Math.log2(recording.length)));
  const spectrumOf = (samples: Float32Array): number[] => {
    const [padded, spectrum] = [new Float64Array(fft.size), fft.createComplexArray()];
    padded.set(samples);
    fft.realTransform(spectrum, padded);
    fft.completeSpectrum(spectrum);
    return spectrum;
  };
  const [sent, product, correlation] = [spectrumOf(probe), spectrumOf(recording), fft.createComplexArray()];
  for (let at = 0; at < product.length; at += 2) {
    const [a = 0, b = 0, c = 0, d = 0] = [product[at], product[at + 1], sent[at], sent[at + 1]];
    product[at] = a * c + b * d;
    product[at + 1] = b * c - a * d;
  }
  fft.inverseTransform(correlation, product);

  const lags = recording.length - probe.length;
  let [frames, peak, energy] = [0, 0, 0];
  for (let lag = 0; lag < lags; lag++) {
    const value: number = correlation[2 * lag];
    energy += value * value;
    if (Math.abs(value) > Math.abs(peak)) [frames, peak] = [lag, value];
  }
  // A burst of other sound would also stand out from silence, but not from the lags near it.
  const near = correlation.slice(2 * Math.max(0, frames - probe.length / 2), 2 * (frames + probe.length / 2));
  const nearEnergy = near.reduce((sum: number, value: number) => sum + value * value, 0) / (near.length / 2);
  const isClear = Math.abs(peak) > MIN_PROMINENCE * Math.sqrt(Math.max(energy / lags, nearEnergy));
  return isClear ? { frames, isInverted: peak < 0 } : undefined;
}
