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

export class Impulse {
  /** The standard deviation that it would have if the phases were random. */
  readonly noise: number;
  /** Farther lags than this have too little overlap to be read. */
  readonly reachFrames: number;
  private readonly lags: Float64Array;

  constructor(
    private readonly spectrum: Float64Array,
    private readonly framing: Framing,
  ) {
    this.noise = Math.sqrt(energyOf(spectrum) / 2);
    this.reachFrames = (framing.windowFrames * 3) / 8;
    this.lags = framing.lagsOf(spectrum);
  }

  /** The samples from one whole lag to another, both included. */
  between(fromFrames: number, toFrames: number): Float64Array {
    const middle = this.lags.length / 2;
    return this.lags.subarray(Math.max(middle + fromFrames, 0), Math.max(middle + toFrames + 1, 0));
  }

  /** The largest size within `slackFrames` of a lag, counting only one sign. */
  supportFor({ lagFrames, height }: Pick<Peak, "lagFrames" | "height">, slackFrames: number): number {
    const near = this.between(Math.floor(lagFrames - slackFrames), Math.ceil(lagFrames + slackFrames));
    return Math.max(...near.map((sample) => sample * Math.sign(height)));
  }

  get largest(): number {
    return peakOf(this.between(-this.reachFrames, this.reachFrames));
  }

  /** The tallest first. */
  peaks(count: number): Peak[] {
    const { reachFrames } = this;
    const rest = this.between(-reachFrames, reachFrames).slice();
    const found: Peak[] = [];
    while (found.length < count) {
      const index = indexOfPeak(rest);
      const sign = Math.sign(rest[index] ?? 0);
      if (sign === 0) break;
      found.push(this.peakNear(index - reachFrames));
      for (let at = index - 1; sign * (rest[at] ?? 0) > 0; at--) rest[at] = 0;
      for (let at = index; sign * (rest[at] ?? 0) > 0; at++) rest[at] = 0;
    }
    return found.sort((a, b) => Math.abs(b.height) - Math.abs(a.height));
  }

  /** Climbs from a whole lag to the top of the curve between the samples. */
  peakNear(wholeFrames: number): Peak {
    let peak = { lagFrames: wholeFrames, height: 0, errorFrames: 0 };
    for (let step = 0; step < NEWTON_STEPS; step++) {
      let [height, slope, curvature, scatter] = [0, 0, 0, 0];
      this.eachBin(peak.lagFrames, (radians, along, across) => {
        height += along;
        slope -= radians * across;
        curvature -= radians * radians * along;
        scatter += (radians * across) ** 2;
      });
      const move = clamp(-slope / curvature || 0, -0.5, 0.5);
      peak = { lagFrames: peak.lagFrames + move, height, errorFrames: Math.sqrt(scatter) / Math.abs(curvature) };
    }
    return peak;
  }

  /** By how many standard errors a peak is taller than a rival, going by how the phases scatter about it. */
  leadOver(peak: Peak, rival: Peak): number {
    const apartFrames = rival.lagFrames - peak.lagFrames;
    let variance = 0;
    this.eachBin(peak.lagFrames, (radians, _, across) => {
      variance += (across * Math.sin(radians * apartFrames)) ** 2;
    });
    return (Math.abs(peak.height) - Math.abs(rival.height)) / Math.sqrt(variance);
  }

  /** 1 if every bin is in phase at this peak, as with a pure delay. */
  fitOf({ height }: Peak): number {
    let total = 0;
    this.eachBin(0, (_, along, across) => {
      total += Math.sqrt(along * along + across * across);
    });
    return Math.abs(height) / total;
  }

  /** Gives each bin's frequency in radians a frame, and its parts in and out of phase at a lag. */
  private eachBin(lagFrames: number, visit: (radians: number, along: number, across: number) => void): void {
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
