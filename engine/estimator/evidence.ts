/** All that is known about one channel against the reference, in bounded memory, and the verdict on it. */
import { gainToDb } from "../params/units.js";
import { sumOf } from "./arrays.js";
import { Correlation, type Match } from "./correlation.js";
import type { Framing } from "./framing.js";
import type { Hit } from "./hit.js";
import { Hits } from "./hits.js";
import type { Impulse } from "./impulse.js";
import { agree, type Doubt, isAnswer, type Reading } from "./reading.js";
import { Spectra, type WindowSpectra } from "./spectra.js";

export interface Verdict {
  readonly reading: Reading;
  readonly impulse?: Impulse;
  /** The RMS level of the reference, in the quieter half of the evidence. */
  readonly levelDb?: number;
}

/** Some windows in a row. The energies are the reference's: in all, and in its hits. */
interface Stretch {
  readonly spectra: Spectra;
  energy: number;
  hitEnergy: number;
}

const MAX_STRETCHES = 8;
const MAX_HITS = 64;
const MIN_WINDOWS = 3;
/** With this share of its energy in hits, a source is taken for a drum. */
const PERCUSSIVE_SHARE = 0.3;
/** How alike a drum's attacks must be at a match, for it to stand alone, and for it to overrule the onsets. */
const LIKENESS = { stands: 0.12, overrules: 0.3 } as const;

export class Evidence {
  /** Windows heard so far, forgotten ones included. */
  windows = 0;
  /** In order of time, all of one length but the last. */
  private stretches: Stretch[] = [];
  private stretchWindows = 1;
  private hits: Hit[] = [];

  /** It keeps up to about `memoryWindows`, and then forgets the oldest. */
  constructor(
    private readonly framing: Framing,
    private readonly memoryWindows: number,
  ) {}

  /** `energy` is the reference's, in the part of the window that the hits come from. */
  add(spectra: WindowSpectra, energy: number, hits: readonly Hit[]): void {
    const last = this.stretches.at(-1);
    const stretch = last && last.spectra.windows < this.stretchWindows ? last : this.startStretch();
    stretch.spectra.add(spectra);
    stretch.energy += energy;
    stretch.hitEnergy += sumOf(hits.map((hit) => hit.energy));
    this.windows += 1;
    this.hits.push(...hits);
    if (this.hits.length > MAX_HITS) this.hits = this.hits.sort((a, b) => b.energy - a.energy).slice(0, MAX_HITS);
  }

  judge(): Verdict {
    const { framing, stretches } = this;
    if (this.windows < MIN_WINDOWS) return { reading: this.windows === 0 ? "silence" : "short" };
    const split = Math.floor(stretches.length / 2);
    const [earlier, later] = [this.joined(stretches.slice(0, split)), this.joined(stretches.slice(split))];
    const correlation = new Correlation([earlier.spectra, later.spectra], framing);
    const { impulse } = correlation;
    const match = correlation.read();
    const isDrum = earlier.hitEnergy + later.hitEnergy >= PERCUSSIVE_SHARE * (earlier.energy + later.energy);
    const reading = isDrum && match !== "tone" ? this.readDrum(match, this.windows - later.spectra.windows) : match;
    const energy = Math.min(...[earlier, later].map((half) => half.energy / half.spectra.windows));
    const levelDb = gainToDb(Math.sqrt(energy / framing.hopFrames));
    return { reading: this.isBeyond(reading) ? "range" : reading, impulse, levelDb };
  }

  private isBeyond(reading: Reading): boolean {
    return isAnswer(reading) && Math.abs(reading.offsetFrames) > this.framing.rangeFrames + reading.slackFrames;
  }

  /** A drum's ringing correlates best at some later cycle, so a match counts only where the attacks bear it out. */
  private readDrum(match: Match | Doubt, middleWindow: number): Reading {
    const hits = new Hits(this.hits, middleWindow, this.framing);
    const timed = hits.read();
    if (!isAnswer(match)) return isAnswer(timed) ? timed : match;
    const likeness = match.isClear ? hits.likenessAt(match) : 0;
    if (!isAnswer(timed)) return likeness >= LIKENESS.stands || this.isBeyond(match) ? match : timed;
    // A copy's start may be picked in a filter's pre-ringing, or in crosstalk.
    if (likeness >= LIKENESS.overrules) return match;
    return agree(match, timed, match.isClear ? timed.slackFrames : timed.slackFrames / 3) ? match : timed;
  }

  private joined(parts: readonly Stretch[]): Stretch {
    return {
      spectra: new Spectra(
        this.framing.bins,
        parts.map(({ spectra }) => spectra),
      ),
      energy: sumOf(parts.map(({ energy }) => energy)),
      hitEnergy: sumOf(parts.map(({ hitEnergy }) => hitEnergy)),
    };
  }

  private startStretch(): Stretch {
    const all = this.stretches;
    if (all.length === MAX_STRETCHES && 2 * this.stretchWindows * MAX_STRETCHES <= this.memoryWindows) {
      this.stretches = all.flatMap((_, index) => (index % 2 === 0 ? [this.joined(all.slice(index, index + 2))] : []));
      this.stretchWindows *= 2;
    } else if (all.length === MAX_STRETCHES) {
      all.shift();
      this.hits = this.hits.filter(({ window }) => window >= this.windows - all.length * this.stretchWindows);
    }
    const stretch = this.joined([]);
    this.stretches.push(stretch);
    return stretch;
  }
}
