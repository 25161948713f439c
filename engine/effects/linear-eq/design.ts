/** The tables that the linear-phase equaliser works from. */
import FFT from "fft.js";
import { type FilterResponse, magnitudeAt } from "../../dsp/filters/response.js";

/** The outer share of the impulse response that is faded out. The rest is unchanged, for an accurate low end. */
const TAPERED_SHARE = 0.25;

/** Zeroes rounding noise, which would turn a quiet signal into denormals. */
const flushTiny = (value: number): number => (Math.abs(value) < 1e-13 ? 0 : value);

/** A symmetric impulse response of `2·halfTaps + 1` taps, with the magnitude of the bands and none of their phase. */
export function linearPhaseTaps(bands: readonly FilterResponse[], halfTaps: number): Float64Array {
  const size = 2 ** Math.ceil(Math.log2(4 * halfTaps + 2));
  const spectrum = new Float64Array(2 * size);
  for (let bin = 0; bin <= size / 2; bin++) {
    const warped = Math.tan((Math.PI * bin) / size);
    const gain = bands.reduce((product, band) => product * magnitudeAt(band, warped), 1);
    spectrum[2 * bin] = gain;
    spectrum[2 * ((size - bin) % size)] = gain;
  }
  const impulse = new Float64Array(2 * size);
  new FFT(size).inverseTransform(impulse, spectrum);
  return Float64Array.from({ length: 2 * halfTaps + 1 }, (_, tap) => {
    const distance = Math.abs(tap - halfTaps);
    const intoTaper = Math.max(0, distance / (halfTaps + 1) - (1 - TAPERED_SHARE)) / TAPERED_SHARE;
    return (impulse[2 * distance] ?? 0) * Math.cos((intoTaper * Math.PI) / 2) ** 2;
  });
}

function reverseBits(value: number, size: number): number {
  let reversed = 0;
  for (let bit = 1; bit < size; bit *= 2) reversed = reversed * 2 + (value & bit ? 1 : 0);
  return reversed;
}

/** The spectrum of each `size / 2` taps, in the layout of fft.as.ts, and scaled for `inverseFft`. */
export function partitionSpectra(taps: Float64Array, size: number): Float32Array {
  const fft = new FFT(size);
  const partitions = Math.ceil(taps.length / (size / 2));
  const spectra = new Float32Array(partitions * 2 * size);
  const spectrum = new Float64Array(2 * size);
  for (let partition = 0; partition < partitions; partition++) {
    const padded = new Float64Array(size);
    padded.set(taps.subarray((partition * size) / 2, ((partition + 1) * size) / 2));
    fft.realTransform(spectrum, padded);
    fft.completeSpectrum(spectrum);
    for (let bin = 0; bin < size; bin++) {
      const index = partition * 2 * size + reverseBits(bin, size);
      spectra[index] = (spectrum[2 * bin] ?? 0) / size;
      spectra[index + size] = (spectrum[2 * bin + 1] ?? 0) / size;
    }
  }
  return spectra.map(flushTiny);
}

export function twiddles(size: number): Float32Array {
  return Float32Array.from({ length: Math.log2(size) * size }, (_, index) => {
    const pass = Math.floor(index / size);
    const angle = (2 * Math.PI * (((index % (size / 2)) >> pass) << pass)) / size;
    return flushTiny(index % size < size / 2 ? Math.cos(angle) : Math.sin(angle));
  });
}
