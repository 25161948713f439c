/** Times one drum hit at two microphones. Their waveforms differ, but they share one first arrival. */
import { energyOf, excerpt, similarity } from "./arrays.js";
import type { Framing } from "./framing.js";
import { ATTACK_MS, type Onset, onsetNear, type Sensitivity, steepestRise } from "./onset.js";
import type { Offset } from "./reading.js";

/** A hit in the reference, with its onset picked at each sensitivity. */
interface ReferenceHit extends Readonly<Record<Sensitivity, Onset>> {
  readonly energy: number;
}

/** A hit's offset at each sensitivity. An offset is missing unless the onset is clear in both signals. */
export interface Hit extends Readonly<Partial<Record<Sensitivity, Offset>>> {
  /** The index of the analysis window that holds the hit. */
  readonly window: number;
  readonly energy: number;
  /** Sample-to-sample differences: of the attack in the reference, and of the channel over the range around it. */
  readonly attack: Float32Array;
  readonly around: Float32Array;
}

/** Hits closer than this count as one. */
const SPACING_MS = 45;
/** A hit's energy is measured over this time. */
const BODY_MS = 40;
/** 24 dB. An onset that stands out less from the background is picked late. */
const MIN_CONTRAST = 16;
const COPY_SIMILARITY = 0.85;
const COPY_REACH_MS = 2;

/** The hits that start in the middle half of a window. */
export function findHits(window: Float32Array, framing: Framing): ReferenceHit[] {
  const [first, end] = [window.length / 4, (3 * window.length) / 4];
  const spacing = framing.framesIn(SPACING_MS);
  const risesBetween = (from: number, to: number): number[] => {
    const rise = from < to ? steepestRise(window, from, to, framing) : undefined;
    return rise === undefined ? [] : [...risesBetween(from, rise - spacing), rise, ...risesBetween(rise + spacing, to)];
  };
  return risesBetween(first - spacing, end + spacing)
    .map((rise) => ({
      fine: onsetNear(window, rise, "fine", framing),
      coarse: onsetNear(window, rise, "coarse", framing),
    }))
    .filter(({ fine }) => fine.frame >= first && fine.frame < end)
    .map((hit) => ({ ...hit, energy: energyOf(excerpt(window, hit.fine.frame, framing.framesIn(BODY_MS))) }));
}

const slopesOf = (samples: Float32Array, from: number, frames: number): Float32Array =>
  excerpt(samples, from, frames).map((sample, index) => sample - (samples[from + index - 1] ?? 0));

/** The similarity of the attacks in the reference and the channel at a whole lag, from -1 to 1. */
export const attackSimilarity = ({ attack, around }: Hit, lagFrames: number): number =>
  similarity(attack, excerpt(around, (around.length - attack.length) / 2 + lagFrames, attack.length));

export function timeHit(
  referenceHit: ReferenceHit,
  reference: Float32Array,
  channel: Float32Array,
  window: number,
  framing: Framing,
): Hit {
  const { energy } = referenceHit;
  const { frame } = referenceHit.fine;
  const [attackFrames, near] = [framing.framesIn(ATTACK_MS), framing.framesIn(COPY_REACH_MS)];
  const reach = framing.rangeFrames + near;
  const attack = slopesOf(reference, frame, attackFrames);
  const hit = { window, energy, attack, around: slopesOf(channel, frame - reach, attackFrames + 2 * reach) };
  const rise = steepestRise(channel, frame - reach, frame + reach, framing);
  const offsetBy = (sensitivity: Sensitivity): Offset | undefined => {
    const onset = rise === undefined ? undefined : onsetNear(channel, rise, sensitivity, framing);
    const start = referenceHit[sensitivity];
    if (!onset || Math.min(onset.contrast, start.contrast) < MIN_CONTRAST) return undefined;

    // If the two attacks are near copies, matching them is more reliable than picking the onset of each.
    const picked = onset.frame - start.frame;
    let offset = { offsetFrames: picked, inverted: onset.rises !== start.rises };
    for (let lag = picked - near, best = COPY_SIMILARITY; lag <= picked + near; lag++) {
      const match = attackSimilarity(hit, lag);
      if (Math.abs(match) > best) [best, offset] = [Math.abs(match), { offsetFrames: lag, inverted: match < 0 }];
    }
    return offset;
  };
  return { ...hit, fine: offsetBy("fine"), coarse: offsetBy("coarse") };
}
