/** The window and hop sizes of the analysis, and its FFTs. */
import FFT from "fft.js";
import { msToExactFrames, msToFrames } from "../params/units.js";

/** With the margin, this makes a window of 16,384 frames at 44.1 and 48 kHz. */
const MIN_RANGE_MS = 50;
/** The sound that is needed on either side of a hit, to time it. */
const HIT_MARGIN_MS = 35;

/** Spectra hold the real and imaginary part of each bin in turn, from 0 Hz to half the rate. */
export class Framing {
  readonly windowFrames: number;
  readonly hopFrames: number;
  readonly bins: number;
  readonly rangeFrames: number;
  private readonly fft: FFT;
  private readonly hann: Float64Array;
  private readonly input: Float64Array;
  private readonly output: Float64Array;

  constructor(
    readonly rateHz: number,
    rangeMs: number,
  ) {
    // Hits are sought in the middle half of a window, so the outer quarters must hold the range.
    const size = 2 ** Math.ceil(Math.log2(4 * this.framesIn(Math.max(rangeMs, MIN_RANGE_MS) + HIT_MARGIN_MS)));
    this.windowFrames = size;
    this.hopFrames = size / 2;
    this.bins = size / 2 + 1;
    this.rangeFrames = Math.ceil(msToExactFrames(rangeMs, rateHz));
    this.fft = new FFT(size);
    this.hann = new Float64Array(size).map((_, frame) => Math.sin((Math.PI * frame) / size) ** 2);
    this.input = new Float64Array(size);
    this.output = new Float64Array(2 * size);
  }

  /** Converts a time to whole frames, at least one. */
  framesIn(ms: number): number {
    return Math.max(msToFrames(ms, this.rateHz), 1);
  }

  binsIn(hz: number): number {
    return Math.round((hz * this.windowFrames) / this.rateHz);
  }

  spectrumOf(window: Float32Array): Float64Array {
    const { input, hann } = this;
    for (let frame = 0; frame < input.length; frame++) input[frame] = (window[frame] ?? 0) * (hann[frame] ?? 0);
    this.fft.realTransform(this.output, input);
    return this.output.slice(0, 2 * this.bins);
  }

  /** The inverse transform: the sum of the bins' cosines at each lag, with lag 0 in the middle. */
  lagsOf(spectrum: Float64Array): Float64Array {
    // A Hartley transform is its own inverse and real, which halves the work. The signs move lag 0 to the middle.
    const { input, output, windowFrames: size } = this;
    for (let bin = 0; bin < this.bins; bin++) {
      const half = bin % 2 === 0 ? 0.5 : -0.5;
      const real = half * (spectrum[2 * bin] ?? 0);
      const imaginary = half * (spectrum[2 * bin + 1] ?? 0);
      input[bin] = real - imaginary;
      input[(size - bin) % size] = real + imaginary;
    }
    this.fft.realTransform(output, input);
    const lags = new Float64Array(size);
    for (let index = 0; index < this.bins; index++) {
      lags[index] = (output[2 * index] ?? 0) - (output[2 * index + 1] ?? 0);
      lags[(size - index) % size] = (output[2 * index] ?? 0) + (output[2 * index + 1] ?? 0);
    }
    return lags;
  }
}
