/** A weighted cross-spectrum, seen as the impulse response from the reference to a channel. */
import { clamp } from "../params/value.js";
import { energyOf, indexOfPeak, peakOf } from "./arrays.js";
import type { Framing } from "./framing.js";

export interface Peak {
  readonly lagFrames: number;
  /** Negative for an inverted channel. */
  readonly height: number;
  /** The standard error of the lag. */
  readonly errorFrames: number;
}

const NEWTON_STEPS = 3;

export class ImpulseResponse {
  /** The standard deviation that the response would have if the phases were random. */
  readonly noise: number;
  /** The largest readable lag. Beyond it, the windows overlap too little. */
  readonly maxLagFrames: number;
  private readonly lags: Float64Array;

  constructor(
    private readonly spectrum: Float64Array,
    private readonly framing: Framing,
  ) {
    this.noise = Math.sqrt(energyOf(spectrum) / 2);
    this.maxLagFrames = (framing.windowFrames * 3) / 8;
    this.lags = framing.lagsOf(spectrum);
  }

  /** The samples from one whole lag to another, both included. */
  between(fromFrames: number, toFrames: number): Float64Array {
    const middle = this.lags.length / 2;
    return this.lags.subarray(Math.max(middle + fromFrames, 0), Math.max(middle + toFrames + 1, 0));
  }

  /** The largest sample within `toleranceFrames` of a peak's lag, with the peak's sign taken as positive. */
  supportFor({ lagFrames, height }: Pick<Peak, "lagFrames" | "height">, toleranceFrames: number): number {
    const near = this.between(Math.floor(lagFrames - toleranceFrames), Math.ceil(lagFrames + toleranceFrames));
    return Math.max(...near.map((sample) => sample * Math.sign(height)));
  }

  get largest(): number {
    return peakOf(this.between(-this.maxLagFrames, this.maxLagFrames));
  }

  /** The `count` tallest peaks of either sign, tallest first. */
  peaks(count: number): Peak[] {
    const { maxLagFrames } = this;
    const rest = this.between(-maxLagFrames, maxLagFrames).slice();
    const found: Peak[] = [];
    while (found.length < count) {
      const index = indexOfPeak(rest);
      const sign = Math.sign(rest[index] ?? 0);
      if (sign === 0) break;
      found.push(this.peakNear(index - maxLagFrames));
      for (let at = index - 1; sign * (rest[at] ?? 0) > 0; at--) rest[at] = 0;
      for (let at = index; sign * (rest[at] ?? 0) > 0; at++) rest[at] = 0;
    }
    return found.sort((a, b) => Math.abs(b.height) - Math.abs(a.height));
  }

  /** Refines a whole lag to the top of the peak between the samples, by Newton's method. */
  peakNear(wholeFrames: number): Peak {
    let peak = { lagFrames: wholeFrames, height: 0, errorFrames: 0 };
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let [height, slope, curvature, scatter] = [0, 0, 0, 0];
      this.forEachBin(peak.lagFrames, (radians, inPhase, quadrature) => {
        height += inPhase;
        slope -= radians * quadrature;
        curvature -= radians * radians * inPhase;
        scatter += (radians * quadrature) ** 2;
      });
      const move = clamp(-slope / curvature || 0, -0.5, 0.5);
      peak = { lagFrames: peak.lagFrames + move, height, errorFrames: Math.sqrt(scatter) / Math.abs(curvature) };
    }
    return peak;
  }

  /** By how many standard errors a peak is taller than a rival, estimated from the scatter of the phases. */
  leadOver(peak: Peak, rival: Peak): number {
    const apartFrames = rival.lagFrames - peak.lagFrames;
    let variance = 0;
    this.forEachBin(peak.lagFrames, (radians, _, quadrature) => {
      variance += (quadrature * Math.sin(radians * apartFrames)) ** 2;
    });
    return (Math.abs(peak.height) - Math.abs(rival.height)) / Math.sqrt(variance);
  }

  /** How much of the spectrum is in phase at a peak: 1 if every bin is, as with a pure delay. */
  fitOf({ height }: Peak): number {
    let total = 0;
    this.forEachBin(0, (_, inPhase, quadrature) => {
      total += Math.sqrt(inPhase * inPhase + quadrature * quadrature);
    });
    return Math.abs(height) / total;
  }

  /** Visits each bin with its frequency in radians per frame, and its in-phase and quadrature parts at a lag. */
  private forEachBin(lagFrames: number, visit: (radians: number, inPhase: number, quadrature: number) => void): void {
    const { spectrum } = this;
    const spacing = (2 * Math.PI) / this.framing.windowFrames;
    const [stepCos, stepSin] = [Math.cos(spacing * lagFrames), Math.sin(spacing * lagFrames)];
    for (let bin = 0, cos = 1, sin = 0; 2 * bin < spectrum.length; bin++) {
      const real = spectrum[2 * bin] ?? 0;
      const imaginary = spectrum[2 * bin + 1] ?? 0;
      visit(bin * spacing, real * cos - imaginary * sin, real * sin + imaginary * cos);
      const next = cos * stepCos - sin * stepSin;
      sin = sin * stepCos + cos * stepSin;
      cos = next;
    }
  }
}
