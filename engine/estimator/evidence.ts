/** Collects one channel's spectra and drum hits against the reference, in bounded memory, and gives an estimate. */
import { gainToDb } from "../params/units.js";
import { sumOf } from "./arrays.js";
import { Correlation, type Match } from "./correlation.js";
import type { Hit } from "./drum-hit.js";
import type { Framing } from "./framing.js";
import { HitConsensus } from "./hit-consensus.js";
import type { ImpulseResponse } from "./impulse-response.js";
import { isAnswer, type NoAnswer, offsetsAgree, type Reading } from "./reading.js";
import { Spectra, type WindowSpectra } from "./spectra.js";

export interface Estimate {
  readonly reading: Reading;
  readonly impulse?: ImpulseResponse;
  /** The RMS level of the reference, in the quieter half of the evidence. */
  readonly levelDb?: number;
}

/** The sums of consecutive windows. `energy` is the reference's total, and `hitEnergy` is the part in its hits. */
interface Segment {
  readonly spectra: Spectra;
  energy: number;
  hitEnergy: number;
}

const MAX_SEGMENTS = 8;
const MAX_HITS = 64;
const MIN_WINDOWS = 3;
/** A source with at least this share of its energy in hits is treated as a drum. */
const PERCUSSIVE_SHARE = 0.3;
/** How similar a drum's attacks must be for a match to count with no onset timing, and to overrule that timing. */
const MIN_SIMILARITY = { alone: 0.12, toOverrule: 0.3 } as const;

export class Evidence {
  /** The number of windows added so far, including those since dropped. */
  windows = 0;
  /** Oldest first. All but the last hold `segmentWindows` windows. */
  private segments: Segment[] = [];
  private segmentWindows = 1;
  private hits: Hit[] = [];

  /** About `memoryWindows` windows are kept, and then the oldest are dropped. */
  constructor(
    private readonly framing: Framing,
    private readonly memoryWindows: number,
  ) {}

  /** `energy` is the reference's, in the part of the window that the hits come from. */
  add(spectra: WindowSpectra, energy: number, hits: readonly Hit[]): void {
    const last = this.segments.at(-1);
    const segment = last && last.spectra.windows < this.segmentWindows ? last : this.startSegment();
    segment.spectra.add(spectra);
    segment.energy += energy;
    segment.hitEnergy += sumOf(hits.map((hit) => hit.energy));
    this.windows += 1;
    this.hits.push(...hits);
    if (this.hits.length > MAX_HITS) this.hits = this.hits.sort((a, b) => b.energy - a.energy).slice(0, MAX_HITS);
  }

  estimate(): Estimate {
    const { framing, segments } = this;
    if (this.windows < MIN_WINDOWS) return { reading: this.windows === 0 ? "silence" : "short" };
    const split = Math.floor(segments.length / 2);
    const [earlier, later] = [this.joined(segments.slice(0, split)), this.joined(segments.slice(split))];
    const correlation = new Correlation([earlier.spectra, later.spectra], framing);
    const { impulse } = correlation;
    const match = correlation.read();
    const isDrum = earlier.hitEnergy + later.hitEnergy >= PERCUSSIVE_SHARE * (earlier.energy + later.energy);
    const reading = isDrum && match !== "tone" ? this.readDrum(match, this.windows - later.spectra.windows) : match;
    const energy = Math.min(...[earlier, later].map((half) => half.energy / half.spectra.windows));
    const levelDb = gainToDb(Math.sqrt(energy / framing.hopFrames));
    return { reading: this.isOutOfRange(reading) ? "range" : reading, impulse, levelDb };
  }

  private isOutOfRange(reading: Reading): boolean {
    return isAnswer(reading) && Math.abs(reading.offsetFrames) > this.framing.rangeFrames + reading.toleranceFrames;
  }

  /** A drum's ringing correlates best at some later cycle, so a match counts only if the attacks support it. */
  private readDrum(match: Match | NoAnswer, middleWindow: number): Reading {
    const hits = new HitConsensus(this.hits, middleWindow, this.framing);
    const timed = hits.read();
    if (!isAnswer(match)) return isAnswer(timed) ? timed : match;
    const similarity = match.isClear ? hits.similarityAt(match) : 0;
    if (!isAnswer(timed)) return similarity >= MIN_SIMILARITY.alone || this.isOutOfRange(match) ? match : timed;
    // When the channel is a copy, its onset may have been picked in a filter's pre-ringing, or in crosstalk.
    if (similarity >= MIN_SIMILARITY.toOverrule) return match;
    return offsetsAgree(match, timed, match.isClear ? timed.toleranceFrames : timed.toleranceFrames / 3)
      ? match
      : timed;
  }

  private joined(parts: readonly Segment[]): Segment {
    const partSpectra = parts.map(({ spectra }) => spectra);
    return {
      spectra: new Spectra(this.framing.bins, partSpectra),
      energy: sumOf(parts.map(({ energy }) => energy)),
      hitEnergy: sumOf(parts.map(({ hitEnergy }) => hitEnergy)),
    };
  }

  private startSegment(): Segment {
    const all = this.segments;
    if (all.length === MAX_SEGMENTS && 2 * this.segmentWindows * MAX_SEGMENTS <= this.memoryWindows) {
      this.segments = all.flatMap((_, index) => (index % 2 === 0 ? [this.joined(all.slice(index, index + 2))] : []));
      this.segmentWindows *= 2;
    } else if (all.length === MAX_SEGMENTS) {
      all.shift();
      this.hits = this.hits.filter(({ window }) => window >= this.windows - all.length * this.segmentWindows);
    }
    const segment = this.joined([]);
    this.segments.push(segment);
    return segment;
  }
}
