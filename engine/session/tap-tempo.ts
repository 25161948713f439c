import { CONSOLE } from "../show/schema/declarations.js";

/** Two bars. */
const MAX_TAPS = 9;
/** How far a beat may stray from the ones before it, or from the range of tempos, and still be a beat. */
const TOLERANCE = 0.25;
const LONGEST_SECONDS = (60 / CONSOLE.tempo.min) * (1 + TOLERANCE);
const SHORTEST_SECONDS = (60 / CONSOLE.tempo.max) * (1 - TOLERANCE);

/** The tempo of the latest run of taps. */
export class TapTempo {
  private tapsSeconds: number[] = [];

  /** In BPM. Undefined for the first tap after a pause, and for a contact that bounces. */
  tap(seconds: number): number | undefined {
    const last = this.tapsSeconds.at(-1) ?? -Infinity;
    const gap = seconds - last;
    if (gap < SHORTEST_SECONDS) return undefined;
    if (gap > LONGEST_SECONDS) this.tapsSeconds = [];
    else if (Math.abs(gap / (this.beatSeconds ?? gap) - 1) > TOLERANCE) this.tapsSeconds = [last];
    this.tapsSeconds = [...this.tapsSeconds, seconds].slice(-MAX_TAPS);
    return this.beatSeconds && Math.round(6000 / this.beatSeconds) / 100;
  }

  private get beatSeconds(): number | undefined {
    const [first = 0, ...later] = this.tapsSeconds;
    return later.length === 0 ? undefined : ((later.at(-1) ?? 0) - first) / later.length;
  }
}
