/** Finds the direct sound in an impulse response, where a reflection may be the taller peak. */
import { energyOf, indexOfPeak, peakOf } from "./arrays.js";
import type { Framing } from "./framing.js";
import type { Impulse, Peak } from "./impulse.js";
import { SIDES, type Side, type Weighting } from "./weighting.js";

export interface Arrival {
  readonly peak: Peak;
  /** The side whose reflections follow it. */
  readonly side: Side;
  /** Its height over that of anything earlier. */
  readonly clearance: number;
}

export interface Direct extends Arrival {
  /** By how much it passes for the direct sound. */
  readonly margin: number;
}

/** Peaks closer than this are the ringing of one arrival. */
const ARRIVAL_MS = 1;
/** Of the tallest peak. */
const MIN_DIRECT_SHARE = 0.2;
const MIN_CLEARANCE = 3.5;
const MIN_AHEAD_MS = 10;
/** To overrule a taller peak, the first must stand this far out of both the noise and what is ahead of it. */
const MIN_PROMINENCE = 6.5;
/** A second source is as tall whichever side is taken to hear the reflections. The direct sound is not. */
const MAX_MIRRORED_SHARE = 0.95;
/** Over the level of the comb in the `COMB_FLOOR_MS` that follow. */
const MIN_COMB = 5;
const COMB_FLOOR_MS = 20;
/** The median level for this long after an arrival, over that before it. */
const MIN_REVERBERATION = 3;
const REVERBERATION_MS = 80;

export class Arrivals {
  /** Undefined unless it rises out of near silence. */
  readonly first?: Arrival;
  private readonly heardBy: Readonly<Record<Side, Impulse>>;
  private readonly comb: Impulse;

  constructor(
    weighting: Weighting,
    private readonly framing: Framing,
  ) {
    this.heardBy = { channel: weighting.reflected("channel"), reference: weighting.reflected("reference") };
    this.comb = weighting.comb();
    this.first = SIDES.map((side) => this.firstPeak(side))
      .filter(({ clearance }) => clearance >= MIN_CLEARANCE)
      .sort((a, b) => b.clearance - a.clearance)[0];
  }

  areApart(a: Peak, b: Peak): boolean {
    return Math.abs(a.lagFrames - b.lagFrames) > this.framing.frames(ARRIVAL_MS);
  }

  /** A reflection combs the level at its spacing from the direct sound. A second source does not. */
  areOneSource(a: Peak, b: Peak): boolean {
    const apart = Math.round(Math.abs(a.lagFrames - b.lagFrames));
    const around = this.comb.between(apart, apart + this.framing.frames(COMB_FLOOR_MS));
    return peakOf(this.comb.between(apart - 2, apart + 2)) > MIN_COMB * Math.sqrt(energyOf(around) / around.length);
  }

  /** The first arrival, if `other` is only its reflection. */
  directBefore(other: Peak): Direct | undefined {
    const { first } = this;
    if (!first || !this.areApart(first.peak, other)) return undefined;
    const own = this.heardBy[first.side];
    const mirrored = this.heardBy[first.side === "channel" ? "reference" : "channel"];
    const heightIn = (impulse: Impulse): number => impulse.supportFor(first.peak, 0.5) / impulse.noise;
    const margin = Math.min(heightIn(own), first.clearance) / MIN_PROMINENCE;
    const isOneSource =
      heightIn(mirrored) < MAX_MIRRORED_SHARE * heightIn(own) ||
      this.areOneSource(first.peak, other) ||
      this.startsReverberation(first);
    return margin >= 1 && isOneSource ? { ...first, margin } : undefined;
  }

  /** Other sources are a few more peaks. Reverberation raises the whole floor. */
  private startsReverberation({ peak, side }: Arrival): boolean {
    const [lag, frames] = [Math.round(peak.lagFrames), this.framing.frames(REVERBERATION_MS)];
    const floorOf = (from: number): number => {
      const sizes = this.heardBy[side].between(from, from + frames).map(Math.abs);
      return sizes.sort()[sizes.length >> 1] ?? 0;
    };
    const rise = floorOf(lag) / floorOf(lag - frames);
    return (side === "channel" ? rise : 1 / rise) > MIN_REVERBERATION;
  }

  private firstPeak(side: Side): Arrival {
    const impulse = this.heardBy[side];
    const { reachFrames } = impulse;
    const inOrder = impulse.between(-reachFrames, reachFrames).slice();
    // The reference's reflections make the channel seem earlier.
    if (side === "reference") inOrder.reverse();
    const threshold = MIN_DIRECT_SHARE * peakOf(inOrder);
    const start = inOrder.findIndex((sample) => Math.abs(sample) >= threshold);
    const width = this.framing.frames(ARRIVAL_MS);
    const index = indexOfPeak(inOrder, start, start + width);
    const peak = impulse.peakNear((index - reachFrames) * (side === "reference" ? -1 : 1));
    // At the edge of what can be seen, nothing is known of what came earlier.
    const ahead = index < this.framing.frames(MIN_AHEAD_MS) ? Infinity : peakOf(inOrder, 0, index - width);
    return { peak, side, clearance: Math.abs(peak.height) / ahead };
  }
}
