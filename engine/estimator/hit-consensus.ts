/** Finds the offset that the onsets of many drum hits agree on. */
import { msToExactFrames } from "../params/units.js";
import { sumOf } from "./arrays.js";
import { attackSimilarity, type Hit } from "./drum-hit.js";
import type { Framing } from "./framing.js";
import type { Sensitivity } from "./onset.js";
import { confidenceOf, isAnswer, type Offset, offsetsAgree, type Reading } from "./reading.js";

/** 5 cm of air, because the stick does not land twice in one place. */
const TOLERANCE_MS = 0.15;
const MIN_HITS = 3;
/** The share that must agree: of the hits that could be timed, and of all hits. */
const MIN_AGREEMENT = { timed: 0.6, all: 0.4 } as const;
/** 17 dB below the loud hits. Quieter hits are probably from another drum, and are ignored. */
const MIN_ENERGY_SHARE = 0.02;

type Timed = Hit & { readonly offset: Offset };

const energyIn = (hits: readonly Hit[]): number => sumOf(hits.map(({ energy }) => energy));
const weightOf = (hits: readonly Hit[]): number => sumOf(hits.map(({ energy }) => Math.sqrt(energy)));

export class HitConsensus {
  /** The loudest first. */
  private readonly hits: Hit[];
  private readonly toleranceFrames: number;

  /** `middleWindow` is the first window of the later half of the evidence. */
  constructor(
    all: readonly Hit[],
    private readonly middleWindow: number,
    framing: Framing,
  ) {
    const sorted = all.toSorted((a, b) => b.energy - a.energy);
    const loud = sorted[Math.floor(sorted.length / 8)]?.energy ?? 0;
    this.hits = sorted.filter(({ energy }) => energy >= MIN_ENERGY_SHARE * loud);
    this.toleranceFrames = msToExactFrames(TOLERANCE_MS, framing.rateHz);
  }

  /** The weighted mean similarity of the attacks at an offset, from -1 to 1. */
  similarityAt({ offsetFrames, inverted }: Offset): number {
    const at = (lagFrames: number): number =>
      sumOf(this.hits.map((hit) => weightOf([hit]) * attackSimilarity(hit, lagFrames))) * (inverted ? -1 : 1);
    return Math.max(at(Math.floor(offsetFrames)), at(Math.ceil(offsetFrames))) / weightOf(this.hits);
  }

  read(): Reading {
    const timed = this.timedBy("fine");
    const fine = this.readAmong(timed);
    if (fine !== "disagree") return fine;
    const coarse = this.readAmong(this.timedBy("coarse"));
    const [likeliest] = this.clusterOf(timed);
    return isAnswer(coarse) && likeliest && offsetsAgree(coarse, likeliest.offset, this.toleranceFrames)
      ? coarse
      : fine;
  }

  private timedBy(sensitivity: Sensitivity): Timed[] {
    return this.hits.flatMap((hit) => (hit[sensitivity] ? [{ ...hit, offset: hit[sensitivity] }] : []));
  }

  private readAmong(timed: readonly Timed[]): Reading {
    if (timed.length < MIN_HITS) return this.hits.length < MIN_HITS ? "short" : "unrelated";
    const cluster = this.clusterOf(timed);
    const rivals = this.clusterOf(timed.filter((hit) => !cluster.includes(hit)));
    const weight = weightOf(cluster);
    // Noise makes the onset of a soft hit seem late, so a soft hit that disagrees counts for less.
    const agreement = energyIn(cluster) / energyIn(timed);
    if (cluster.length < MIN_HITS || agreement < MIN_AGREEMENT.timed) return "disagree";
    if (weight < MIN_AGREEMENT.all * weightOf(this.hits)) return "disagree";
    if (rivals.length >= MIN_HITS && weightOf(rivals) > weight / 2) return "disagree";
    return {
      offsetFrames: sumOf(cluster.map((hit) => weightOf([hit]) * hit.offset.offsetFrames)) / weight,
      inverted: cluster.some(({ offset }) => offset.inverted),
      confidence: confidenceOf(cluster.length / MIN_HITS, (1 - MIN_AGREEMENT.timed) / (1 - Math.min(agreement, 1))),
      method: "onsets",
      toleranceFrames: this.toleranceFrames,
      isSteady: new Set(cluster.map(({ window }) => window < this.middleWindow)).size === 2,
    };
  }

  private clusterOf(among: readonly Timed[]): Timed[] {
    return among
      .map(({ offset }) => among.filter((hit) => offsetsAgree(hit.offset, offset, this.toleranceFrames)))
      .reduce((best, cluster) => (weightOf(cluster) > weightOf(best) ? cluster : best), []);
  }
}
