/** Reads an offset from the starts of drum hits. Two microphones on a drum hear different sounds, but one first arrival. */
import { energyOf, likeness } from "./arrays.js";
import type { Framing } from "./framing.js";
import { ATTACK_MS, type Onset, onsetNear, steepestRise } from "./onset.js";
import { agree, confidenceOf, type Offset, type Reading } from "./reading.js";

/** A hit in the reference. */
export interface Strike extends Onset {
  readonly energy: number;
}

export interface Hit {
  /** The number of the window that it was in. */
  readonly window: number;
  readonly energy: number;
  /** Undefined if its start cannot be made out on both sides. */
  readonly offset?: Offset;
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
/** 5 cm, as the stick does not land twice in one place. */
const SLACK_MS = 0.15;
const MIN_HITS = 3;
/** The share of the weight that must agree: of the hits that could be timed, and of all. */
const MIN_AGREEMENT = { timed: 0.6, all: 0.4 } as const;
/** 17 dB below the loud hits. */
const QUIETEST = 0.02;

const slopesOf = (samples: Float32Array, from: number, to: number): Float32Array =>
  samples.slice(from, to).map((sample, index) => sample - (samples[from + index - 1] ?? 0));

/** The hits that start in the middle half of a window. */
export function strikesIn(window: Float32Array, framing: Framing): Strike[] {
  const [first, end] = [window.length / 4, (3 * window.length) / 4];
  const spacing = framing.frames(SPACING_MS);
  const seek = (from: number, to: number): number[] => {
    const rise = from < to ? steepestRise(window, from, to, framing) : undefined;
    return rise === undefined ? [] : [...seek(from, rise - spacing), rise, ...seek(rise + spacing, to)];
  };
  return seek(first - spacing, end + spacing)
    .map((rise) => onsetNear(window, rise, framing))
    .filter(({ frame }) => frame >= first && frame < end)
    .map((onset) => ({
      ...onset,
      energy: energyOf(window.subarray(onset.frame, onset.frame + framing.frames(BODY_MS))),
    }));
}

const likenessAt = ({ attack, around }: Pick<Hit, "attack" | "around">, lagFrames: number): number => {
  const start = (around.length - attack.length) / 2 + Math.round(lagFrames);
  return start < 0 ? 0 : likeness(attack, around.subarray(start, start + attack.length));
};

export function timeHit(
  strike: Strike,
  reference: Float32Array,
  channel: Float32Array,
  window: number,
  framing: Framing,
): Hit {
  const { frame, energy } = strike;
  const attackFrames = framing.frames(ATTACK_MS);
  const reach = framing.rangeFrames + framing.frames(COPY_REACH_MS);
  const hit = {
    window,
    energy,
    attack: slopesOf(reference, frame, frame + attackFrames),
    around: slopesOf(channel, frame - reach, frame + attackFrames + reach),
  };
  const rise = steepestRise(channel, frame - reach, frame + reach, framing);
  const onset = rise === undefined ? undefined : onsetNear(channel, rise, framing);
  if (!onset || Math.min(onset.contrast, strike.contrast) < MIN_CONTRAST) return hit;

  // Where the two attacks are copies, matching them is surer than picking the start of each.
  let offset = { offsetFrames: onset.frame - frame, inverted: onset.rises !== strike.rises };
  const near = framing.frames(COPY_REACH_MS);
  for (let lag = onset.frame - frame - near, best = COPY_LIKENESS; lag <= onset.frame - frame + near; lag++) {
    const match = likenessAt(hit, lag);
    if (Math.abs(match) > best) [best, offset] = [Math.abs(match), { offsetFrames: lag, inverted: match < 0 }];
  }
  return { ...hit, offset };
}

/** Without those so much quieter than the rest that they are probably another drum's. */
export function loudHits(hits: readonly Hit[]): Hit[] {
  const energies = hits.map(({ energy }) => energy).sort((a, b) => b - a);
  const loud = energies[Math.floor(energies.length / 8)] ?? 0;
  return hits.filter(({ energy }) => energy >= QUIETEST * loud);
}

const weightOf = (hits: readonly Hit[]): number => hits.reduce((sum, { energy }) => sum + Math.sqrt(energy), 0);

/** How alike the attacks are at an offset, from -1 to 1. */
export const attackLikeness = (hits: readonly Hit[], { offsetFrames, inverted }: Offset): number =>
  (hits.reduce((sum, hit) => sum + Math.sqrt(hit.energy) * likenessAt(hit, offsetFrames), 0) / weightOf(hits)) *
  (inverted ? -1 : 1);

/** `middle` is the number of the window that parts the earlier evidence from the later. */
export function readHits(hits: readonly Hit[], middle: number, framing: Framing): Reading {
  const slackFrames = (SLACK_MS * framing.rateHz) / 1000;
  const timed = hits.filter((hit): hit is Required<Hit> => !!hit.offset);
  if (timed.length < MIN_HITS) return hits.length < MIN_HITS ? "short" : "unrelated";
  const clusterOf = (among: readonly Required<Hit>[]): Required<Hit>[] =>
    among
      .map(({ offset }) => among.filter((hit) => agree(hit.offset, offset, slackFrames)))
      .reduce((best, cluster) => (weightOf(cluster) > weightOf(best) ? cluster : best), []);
  const cluster = clusterOf(timed);
  const rivals = clusterOf(timed.filter((hit) => !cluster.includes(hit)));
  const agreement = weightOf(cluster) / weightOf(timed);
  if (cluster.length < MIN_HITS || agreement < MIN_AGREEMENT.timed) return "disagree";
  if (weightOf(cluster) < MIN_AGREEMENT.all * weightOf(hits)) return "disagree";
  if (rivals.length >= MIN_HITS && weightOf(rivals) > weightOf(cluster) / 2) return "disagree";
  const moment = cluster.reduce((sum, { energy, offset }) => sum + Math.sqrt(energy) * offset.offsetFrames, 0);
  return {
    offsetFrames: moment / weightOf(cluster),
    inverted: cluster[0]?.offset.inverted ?? false,
    confidence: confidenceOf(cluster.length / MIN_HITS, (1 - MIN_AGREEMENT.timed) / (1 - Math.min(agreement, 1))),
    method: "onsets",
    slackFrames,
    isSteady: cluster.some(({ window }) => window < middle) && cluster.some(({ window }) => window >= middle),
  };
}
