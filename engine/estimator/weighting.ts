/** How much each frequency counts towards an offset. */
import { clamp } from "../params/value.js";
import { peakOf, smoothed } from "./arrays.js";
import type { Framing } from "./framing.js";
import { Impulse } from "./impulse.js";
import type { Spectra } from "./spectra.js";
import { DEPTH } from "./tones.js";

export const SIDES = ["channel", "reference"] as const;
export type Side = (typeof SIDES)[number];

const LOWEST_HZ = 20;
const COHERENCE_REACH_HZ = 90;
/** Wider than the comb of any reflection that can be told from the direct sound. */
const TIMBRE_REACH_HZ = 700;
/** 13 dB, as a natural log. */
const MAX_RIPPLE = 1.5;
/** No bin is trusted as if less than this share of its power were noise. */
const MIN_NOISE = 0.05;

export class Weighting {
  private readonly sizes: Float64Array;
  /** The share of each bin's power that the two signals have in common. */
  private readonly coherence: Float64Array;
  private readonly plain: Float64Array;
  /** The log of the channel's level over the reference's. */
  private readonly levels: Float64Array;
  private knownRipple?: Float64Array;

  /** The bins that have any `misleadingPower` get no weight. */
  constructor(
    private readonly spectra: Spectra,
    misleadingPower: Float64Array,
    private readonly framing: Framing,
  ) {
    const { cross, referencePower, channelPower, chance } = spectra;
    const [referenceFloor, channelFloor] = [DEPTH * peakOf(referencePower), DEPTH * peakOf(channelPower)];
    const lowestBin = framing.binsIn(LOWEST_HZ);
    const powers = referencePower.map((power, bin) => {
      const isHeard = bin >= lowestBin && power > referenceFloor && (channelPower[bin] ?? 0) > channelFloor;
      return isHeard && !misleadingPower[bin] ? power * (channelPower[bin] ?? 0) : Infinity;
    });
    this.sizes = powers.map((_, bin) => Math.sqrt((cross[2 * bin] ?? 0) ** 2 + (cross[2 * bin + 1] ?? 0) ** 2));
    this.coherence = powers.map((power, bin) => (this.sizes[bin] ?? 0) ** 2 / power);
    this.levels = referencePower.map(
      (power, bin) => 0.5 * Math.log(((channelPower[bin] ?? 0) + channelFloor) / (power + referenceFloor)) || 0,
    );
    // One bin is often coherent by chance. With its neighbours, it is not.
    const beyondChance = this.coherence.map((coherence, bin) => coherence - (chance[bin] ?? 0) / (powers[bin] ?? 1));
    this.plain = smoothed(beyondChance, framing.binsIn(COHERENCE_REACH_HZ)).map((band, bin) =>
      Math.sqrt(Math.max(band, 0) * (this.coherence[bin] ?? 0)),
    );
  }

  /** The phase transform, weighted by coherence. It is blind to timbre, and so suits rooms and distortion. */
  phaseOnly(): Impulse {
    return this.weigh(this.plain);
  }

  /** The most likely offset, if one side is a clean source and the other a copy of it in noise. */
  matched(noisy: Side): Impulse {
    const sign = noisy === "channel" ? -1 : 1;
    return this.weigh(
      this.coherence.map(
        (coherence, bin) =>
          (Math.sqrt(coherence) * Math.exp(sign * (this.levels[bin] ?? 0))) / (1 + MIN_NOISE - coherence),
      ),
    );
  }

  /**
   * The phase transform mirrors each reflection to before the direct sound. With the comb of the levels put back, the
   * reflections that `side` hears fall only after it.
   */
  reflected(side: Side): Impulse {
    const ripple = this.ripple();
    const sign = side === "channel" ? 1 : -1;
    return this.weigh(this.plain.map((weight, bin) => weight * Math.exp(sign * (ripple[bin] ?? 0))));
  }

  /** The cepstrum of that comb, which has a peak at the spacing of each reflection from the direct sound. */
  comb(): Impulse {
    const ripple = this.ripple();
    const spectrum = new Float64Array(2 * ripple.length);
    for (let bin = 0; bin < ripple.length; bin++) spectrum[2 * bin] = (this.plain[bin] ?? 0) * (ripple[bin] ?? 0);
    return new Impulse(spectrum, this.framing);
  }

  private ripple(): Float64Array {
    this.knownRipple ??= smoothed(this.levels, this.framing.binsIn(TIMBRE_REACH_HZ)).map((timbre, bin) =>
      clamp((this.levels[bin] ?? 0) - timbre, -MAX_RIPPLE, MAX_RIPPLE),
    );
    return this.knownRipple;
  }

  private weigh(weights: Float64Array): Impulse {
    const weighted = this.spectra.cross.map(
      (part, index) => (part * (weights[index >> 1] ?? 0)) / (this.sizes[index >> 1] ?? 0) || 0,
    );
    return new Impulse(weighted, this.framing);
  }
}
