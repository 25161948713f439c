/** One drum hit, as two microphones heard it. They hear different sounds, but one first arrival. */
import { energyOf, excerpt, likeness } from "./arrays.js";
import type { Framing } from "./framing.js";
import { ATTACK_MS, type Grain, type Onset, onsetNear, steepestRise } from "./onset.js";
import type { Offset } from "./reading.js";

/** A hit in the reference. */
export interface Strike extends Readonly<Record<Grain, Onset>> {
  readonly energy: number;
}

/** An offset is missing if the start cannot be made out on both sides. */
export interface Hit extends Readonly<Partial<Record<Grain, Offset>>> {
  /** The number of the window that it was in. */
  readonly window: number;
  readonly energy: number;
  /** The slopes of its attack in the reference, and of the channel over the whole range around that. */
  readonly attack: Float32Array;
  readonly around: Float32Array;
}

/** Closer hits count as one. */
const SPACING_MS = 45;
/** A hit's energy is that of this long a time. */
const BODY_MS = 40;
/** 24 dB. A start that stands out less is picked late. */
const MIN_CONTRAST = 16;
const COPY_LIKENESS = 0.85;
const COPY_REACH_MS = 2;

/** The hits that start in the middle half of a window. */
export function strikesIn(window: Float32Array, framing: Framing): Strike[] {
  const [first, end] = [window.length / 4, (3 * window.length) / 4];
  const spacing = framing.frames(SPACING_MS);
  const seek = (from: number, to: number): number[] => {
    const rise = from < to ? steepestRise(window, from, to, framing) : undefined;
    return rise === undefined ? [] : [...seek(from, rise - spacing), rise, ...seek(rise + spacing, to)];
  };
  return seek(first - spacing, end + spacing)
    .map((rise) => ({
      fine: onsetNear(window, rise, "fine", framing),
      coarse: onsetNear(window, rise, "coarse", framing),
    }))
    .filter(({ fine }) => fine.frame >= first && fine.frame < end)
    .map((strike) => ({ ...strike, energy: energyOf(excerpt(window, strike.fine.frame, framing.frames(BODY_MS))) }));
}

const slopesOf = (samples: Float32Array, from: number, frames: number): Float32Array =>
  excerpt(samples, from, frames).map((sample, index) => sample - (samples[from + index - 1] ?? 0));

/** How alike the two attacks are at a whole lag, from -1 to 1. */
export const attackLikeness = ({ attack, around }: Hit, lagFrames: number): number =>
  likeness(attack, excerpt(around, (around.length - attack.length) / 2 + lagFrames, attack.length));

export function timeHit(
  strike: Strike,
  reference: Float32Array,
  channel: Float32Array,
  window: number,
  framing: Framing,
): Hit {
  const { energy } = strike;
  const { frame } = strike.fine;
  const [attackFrames, near] = [framing.frames(ATTACK_MS), framing.frames(COPY_REACH_MS)];
  const reach = framing.rangeFrames + near;
  const attack = slopesOf(reference, frame, attackFrames);
  const hit = { window, energy, attack, around: slopesOf(channel, frame - reach, attackFrames + 2 * reach) };
  const rise = steepestRise(channel, frame - reach, frame + reach, framing);
  const offsetBy = (grain: Grain): Offset | undefined => {
    const onset = rise === undefined ? undefined : onsetNear(channel, rise, grain, framing);
    const start = strike[grain];
    if (!onset || Math.min(onset.contrast, start.contrast) < MIN_CONTRAST) return undefined;

    // Where the two attacks are copies, matching them is surer than picking the start of each.
    const picked = onset.frame - start.frame;
    let offset = { offsetFrames: picked, inverted: onset.rises !== start.rises };
    for (let lag = picked - near, best = COPY_LIKENESS; lag <= picked + near; lag++) {
      const match = attackLikeness(hit, lag);
      if (Math.abs(match) > best) [best, offset] = [Math.abs(match), { offsetFrames: lag, inverted: match < 0 }];
    }
    return offset;
  };
  return { ...hit, fine: offsetBy("fine"), coarse: offsetBy("coarse") };
}
