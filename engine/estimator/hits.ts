/** Reads an offset from the starts of many hits. */
import { msToExactFrames } from "../params/units.js";
import { sumOf } from "./arrays.js";
import type { Framing } from "./framing.js";
import { attackLikeness, type Hit } from "./hit.js";
import type { Grain } from "./onset.js";
import { agree, confidenceOf, isAnswer, type Offset, type Reading } from "./reading.js";

/** 5 cm, as the stick does not land twice in one place. */
const SLACK_MS = 0.15;
const MIN_HITS = 3;
/** The share that must agree: of the hits that could be timed, and of all. */
const MIN_AGREEMENT = { timed: 0.6, all: 0.4 } as const;
/** 17 dB below the loud hits. */
const QUIETEST = 0.02;

type Timed = Hit & { readonly offset: Offset };

const energyIn = (hits: readonly Hit[]): number => sumOf(hits.map(({ energy }) => energy));
const weightOf = (hits: readonly Hit[]): number => sumOf(hits.map(({ energy }) => Math.sqrt(energy)));

export class Hits {
  /** The loudest first. */
  private readonly hits: Hit[];
  private readonly slackFrames: number;

  /** `middleWindow` parts the earlier evidence from the later. */
  constructor(
    all: readonly Hit[],
    private readonly middleWindow: number,
    framing: Framing,
  ) {
    const sorted = all.toSorted((a, b) => b.energy - a.energy);
    const loud = sorted[Math.floor(sorted.length / 8)]?.energy ?? 0;
    // Much quieter hits are probably another drum's.
    this.hits = sorted.filter(({ energy }) => energy >= QUIETEST * loud);
    this.slackFrames = msToExactFrames(SLACK_MS, framing.rateHz);
  }

  /** How alike the attacks are at an offset, from -1 to 1. */
  likenessAt({ offsetFrames, inverted }: Offset): number {
    const at = (lagFrames: number): number =>
      sumOf(this.hits.map((hit) => weightOf([hit]) * attackLikeness(hit, lagFrames))) * (inverted ? -1 : 1);
    return Math.max(at(Math.floor(offsetFrames)), at(Math.ceil(offsetFrames))) / weightOf(this.hits);
  }

  read(): Reading {
    const timed = this.timedBy("fine");
    const fine = this.readAmong(timed);
    if (fine !== "disagree") return fine;
    const coarse = this.readAmong(this.timedBy("coarse"));
    const [likeliest] = this.clusterOf(timed);
    return isAnswer(coarse) && likeliest && agree(coarse, likeliest.offset, this.slackFrames) ? coarse : fine;
  }

  private timedBy(grain: Grain): Timed[] {
    return this.hits.flatMap((hit) => (hit[grain] ? [{ ...hit, offset: hit[grain] }] : []));
  }

  private readAmong(timed: readonly Timed[]): Reading {
    if (timed.length < MIN_HITS) return this.hits.length < MIN_HITS ? "short" : "unrelated";
    const cluster = this.clusterOf(timed);
    const rivals = this.clusterOf(timed.filter((hit) => !cluster.includes(hit)));
    const weight = weightOf(cluster);
    // Noise makes the start of a soft hit seem late, so its dissent counts for less.
    const agreement = energyIn(cluster) / energyIn(timed);
    if (cluster.length < MIN_HITS || agreement < MIN_AGREEMENT.timed) return "disagree";
    if (weight < MIN_AGREEMENT.all * weightOf(this.hits)) return "disagree";
    if (rivals.length >= MIN_HITS && weightOf(rivals) > weight / 2) return "disagree";
    return {
      offsetFrames: sumOf(cluster.map((hit) => weightOf([hit]) * hit.offset.offsetFrames)) / weight,
      inverted: cluster.some(({ offset }) => offset.inverted),
      confidence: confidenceOf(cluster.length / MIN_HITS, (1 - MIN_AGREEMENT.timed) / (1 - Math.min(agreement, 1))),
      method: "onsets",
      slackFrames: this.slackFrames,
      isSteady: new Set(cluster.map(({ window }) => window < this.middleWindow)).size === 2,
    };
  }

  private clusterOf(among: readonly Timed[]): Timed[] {
    return among
      .map(({ offset }) => among.filter((hit) => agree(hit.offset, offset, this.slackFrames)))
      .reduce((best, cluster) => (weightOf(cluster) > weightOf(best) ? cluster : best), []);
  }
}
