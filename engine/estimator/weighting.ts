/** The frequency weightings of a cross-spectrum. Each one gives an impulse response to read an offset from. */
import { clamp } from "../params/value.js";
import { peakOf, smoothed } from "./arrays.js";
import type { Framing } from "./framing.js";
import { ImpulseResponse } from "./impulse-response.js";
import type { Spectra } from "./spectra.js";
import { POWER_FLOOR } from "./tones.js";

export const SIDES = ["channel", "reference"] as const;
export type Side = (typeof SIDES)[number];

const LOWEST_HZ = 20;
const COHERENCE_RADIUS_HZ = 90;
/** Wider than the comb spacing of any reflection that can be separated from the direct sound. */
const TIMBRE_RADIUS_HZ = 700;
/** The limit on the comb's ripple: 13 dB, as a natural log. */
const MAX_RIPPLE = 1.5;
/** Every bin is assumed to have at least this share of noise in its power. */
const MIN_NOISE = 0.05;

export class Weighting {
  private readonly magnitudes: Float64Array;
  /** The share of each bin's power that the two signals have in common. */
  private readonly coherence: Float64Array;
  private readonly phaseWeights: Float64Array;
  /** The log of the channel's level over the reference's. */
  private readonly levels: Float64Array;
  private cachedRipple?: Float64Array;

  /** The bins that have any `misleadingPower` get no weight. */
  constructor(
    private readonly spectra: Spectra,
    misleadingPower: Float64Array,
    private readonly framing: Framing,
  ) {
    const { cross, referencePower, channelPower, chancePower } = spectra;
    const [referenceFloor, channelFloor] = [POWER_FLOOR * peakOf(referencePower), POWER_FLOOR * peakOf(channelPower)];
    const lowestBin = framing.binsIn(LOWEST_HZ);
    const powers = referencePower.map((power, bin) => {
      const isAudible = bin >= lowestBin && power > referenceFloor && (channelPower[bin] ?? 0) > channelFloor;
      return isAudible && !misleadingPower[bin] ? power * (channelPower[bin] ?? 0) : Infinity;
    });
    this.magnitudes = powers.map((_, bin) => Math.sqrt((cross[2 * bin] ?? 0) ** 2 + (cross[2 * bin + 1] ?? 0) ** 2));
    this.coherence = powers.map((power, bin) => (this.magnitudes[bin] ?? 0) ** 2 / power);
    this.levels = referencePower.map(
      (power, bin) => 0.5 * Math.log(((channelPower[bin] ?? 0) + channelFloor) / (power + referenceFloor)) || 0,
    );
    // One bin is often coherent by chance, but a band of bins is not.
    const beyondChance = this.coherence.map((share, bin) => share - (chancePower[bin] ?? 0) / (powers[bin] ?? 1));
    this.phaseWeights = smoothed(beyondChance, framing.binsIn(COHERENCE_RADIUS_HZ)).map((band, bin) =>
      Math.sqrt(Math.max(band, 0) * (this.coherence[bin] ?? 0)),
    );
  }

  /** The phase transform (PHAT), weighted by coherence. It ignores timbre, and so suits rooms and distortion. */
  phaseOnly(): ImpulseResponse {
    return this.weigh(this.phaseWeights);
  }

  /** The maximum-likelihood weighting, for a clean source on one side and a noisy copy of it on the other. */
  matched(noisy: Side): ImpulseResponse {
    const sign = noisy === "channel" ? -1 : 1;
    const weightOf = (coherence: number, bin: number): number =>
      (Math.sqrt(coherence) * Math.exp(sign * (this.levels[bin] ?? 0))) / (1 + MIN_NOISE - coherence);
    return this.weigh(this.coherence.map(weightOf));
  }

  /**
   * The phase transform mirrors each reflection to before the direct sound. This weighting restores the comb in the
   * levels, so that the reflections in `side` fall only after the direct sound.
   */
  reflected(side: Side): ImpulseResponse {
    const ripple = this.ripple();
    const sign = side === "channel" ? 1 : -1;
    return this.weigh(this.phaseWeights.map((weight, bin) => weight * Math.exp(sign * (ripple[bin] ?? 0))));
  }

  /** The cepstrum of the comb in the levels. It has a peak at each reflection's delay from the direct sound. */
  comb(): ImpulseResponse {
    const ripple = this.ripple();
    const spectrum = new Float64Array(2 * ripple.length);
    for (let bin = 0; bin < ripple.length; bin++)
      spectrum[2 * bin] = (this.phaseWeights[bin] ?? 0) * (ripple[bin] ?? 0);
    return new ImpulseResponse(spectrum, this.framing);
  }

  private ripple(): Float64Array {
    this.cachedRipple ??= smoothed(this.levels, this.framing.binsIn(TIMBRE_RADIUS_HZ)).map((timbre, bin) =>
      clamp((this.levels[bin] ?? 0) - timbre, -MAX_RIPPLE, MAX_RIPPLE),
    );
    return this.cachedRipple;
  }

  private weigh(weights: Float64Array): ImpulseResponse {
    const weighted = this.spectra.cross.map(
      (part, index) => (part * (weights[index >> 1] ?? 0)) / (this.magnitudes[index >> 1] ?? 0) || 0,
    );
    return new ImpulseResponse(weighted, this.framing);
  }
}
