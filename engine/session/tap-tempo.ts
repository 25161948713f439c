import { CONSOLE } from "../show/schema/declarations.js";

/** Two bars of four beats. */
const MAX_TAPS = 9;
/** The fraction by which a beat may differ from the earlier beats, or lie outside the range of tempos. */
const TOLERANCE = 0.25;
const LONGEST_SECONDS = (60 / CONSOLE.tempo.min) * (1 + TOLERANCE);
const SHORTEST_SECONDS = (60 / CONSOLE.tempo.max) * (1 - TOLERANCE);

/** The tempo of the latest run of taps. */
export class TapTempo {
  private tapsSeconds: number[] = [];

  /** Returns the tempo in BPM. Undefined for the first tap after a pause, and for a contact that bounces. */
  tap(seconds: number): number | undefined {
    const lastSeconds = this.tapsSeconds.at(-1) ?? -Infinity;
    const gapSeconds = seconds - lastSeconds;
    if (gapSeconds < SHORTEST_SECONDS) return undefined;
    if (gapSeconds > LONGEST_SECONDS) this.tapsSeconds = [];
    else if (Math.abs(gapSeconds / (this.beatSeconds ?? gapSeconds) - 1) > TOLERANCE) this.tapsSeconds = [lastSeconds];
    this.tapsSeconds = [...this.tapsSeconds, seconds].slice(-MAX_TAPS);
    return this.beatSeconds && Math.round(6000 / this.beatSeconds) / 100;
  }

  private get beatSeconds(): number | undefined {
    const [first = 0, ...later] = this.tapsSeconds;
    return later.length === 0 ? undefined : ((later.at(-1) ?? 0) - first) / later.length;
  }
}
