/** Finds the direct sound in an impulse response, where a reflection may be the taller peak. */
import { energyOf, indexOfPeak, peakOf } from "./arrays.js";
import type { Framing } from "./framing.js";
import type { ImpulseResponse, Peak } from "./impulse-response.js";
import { SIDES, type Side, type Weighting } from "./weighting.js";

interface Arrival {
  readonly peak: Peak;
  /** The side (channel or reference) whose reflections follow this peak. */
  readonly side: Side;
  /** The peak's height divided by that of anything earlier. */
  readonly clearance: number;
}

export interface DirectSound extends Arrival {
  /** The peak's prominence divided by the minimum for a direct sound, so at least 1. */
  readonly margin: number;
}

/** Peaks closer than this are the ringing of one arrival. */
const ARRIVAL_MS = 1;
/** The minimum height of the direct sound, as a share of the tallest peak. */
const MIN_DIRECT_SHARE = 0.2;
const MIN_CLEARANCE = 3.5;
const MIN_AHEAD_MS = 10;
/** To overrule a taller peak, the first must stand this far out of both the noise and what is ahead of it. */
const MIN_PROMINENCE = 6.5;
/** A second source is equally tall whichever side is assumed to have the reflections. The direct sound is not. */
const MAX_MIRRORED_SHARE = 0.95;
/** The minimum height of a cepstral peak, relative to the RMS level of the `COMB_FLOOR_MS` that follow it. */
const MIN_COMB = 5;
const COMB_FLOOR_MS = 20;
/** The minimum ratio of the median levels in the `REVERBERATION_MS` after an arrival and before it. */
const MIN_REVERBERATION = 3;
const REVERBERATION_MS = 80;

export class Arrivals {
  /** The earliest arrival. Undefined unless it rises out of near silence. */
  readonly first?: Arrival;
  private readonly responses: Readonly<Record<Side, ImpulseResponse>>;
  private readonly comb: ImpulseResponse;

  constructor(
    weighting: Weighting,
    private readonly framing: Framing,
  ) {
    this.responses = { channel: weighting.reflected("channel"), reference: weighting.reflected("reference") };
    this.comb = weighting.comb();
    this.first = SIDES.map((side) => this.firstPeak(side))
      .filter(({ clearance }) => clearance >= MIN_CLEARANCE)
      .sort((a, b) => b.clearance - a.clearance)[0];
  }

  areApart(a: Peak, b: Peak): boolean {
    return Math.abs(a.lagFrames - b.lagFrames) > this.framing.framesIn(ARRIVAL_MS);
  }

  /** A reflection comb-filters the spectrum, according to its delay from the direct sound. A second source does not. */
  areOneSource(a: Peak, b: Peak): boolean {
    const apart = Math.round(Math.abs(a.lagFrames - b.lagFrames));
    const around = this.comb.between(apart, apart + this.framing.framesIn(COMB_FLOOR_MS));
    return peakOf(this.comb.between(apart - 2, apart + 2)) > MIN_COMB * Math.sqrt(energyOf(around) / around.length);
  }

  /** Returns the first arrival if `other` is only a reflection of it. */
  directBefore(other: Peak): DirectSound | undefined {
    const { first } = this;
    if (!first || !this.areApart(first.peak, other)) return undefined;
    const own = this.responses[first.side];
    const mirrored = this.responses[first.side === "channel" ? "reference" : "channel"];
    const heightIn = (impulse: ImpulseResponse): number => impulse.supportFor(first.peak, 0.5) / impulse.noise;
    const margin = Math.min(heightIn(own), first.clearance) / MIN_PROMINENCE;
    const isOneSource =
      heightIn(mirrored) < MAX_MIRRORED_SHARE * heightIn(own) ||
      this.areOneSource(first.peak, other) ||
      this.startsReverberation(first);
    return margin >= 1 && isOneSource ? { ...first, margin } : undefined;
  }

  /** Whether the whole floor rises after an arrival. Reverberation does that; other sources add only a few peaks. */
  private startsReverberation({ peak, side }: Arrival): boolean {
    const [lag, frames] = [Math.round(peak.lagFrames), this.framing.framesIn(REVERBERATION_MS)];
    const floorOf = (from: number): number => {
      const magnitudes = this.responses[side].between(from, from + frames).map(Math.abs);
      return magnitudes.sort()[magnitudes.length >> 1] ?? 0;
    };
    const rise = floorOf(lag) / floorOf(lag - frames);
    return (side === "channel" ? rise : 1 / rise) > MIN_REVERBERATION;
  }

  private firstPeak(side: Side): Arrival {
    const impulse = this.responses[side];
    const { maxLagFrames } = impulse;
    const inOrder = impulse.between(-maxLagFrames, maxLagFrames).slice();
    // The reference's reflections make the channel seem earlier.
    if (side === "reference") inOrder.reverse();
    const threshold = MIN_DIRECT_SHARE * peakOf(inOrder);
    const start = inOrder.findIndex((sample) => Math.abs(sample) >= threshold);
    const width = this.framing.framesIn(ARRIVAL_MS);
    const index = indexOfPeak(inOrder, start, start + width);
    const peak = impulse.peakNear((index - maxLagFrames) * (side === "reference" ? -1 : 1));
    // At the edge of the readable lags, nothing is known about what came earlier.
    const ahead = index < this.framing.framesIn(MIN_AHEAD_MS) ? Infinity : peakOf(inOrder, 0, index - width);
    return { peak, side, clearance: Math.abs(peak.height) / ahead };
  }
}
