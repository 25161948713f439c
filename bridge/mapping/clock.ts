/** Follows MIDI clock. */
import { ignoreElements, type Observable, tap } from "rxjs";
import { CONSOLE } from "../../engine/remote.js";
import type { Context } from "./context.js";

const TICKS_PER_BEAT = 24;
/** The tempo is measured over the last four beats, first after two, and then twice a beat. */
const WINDOW_TICKS = 4 * TICKS_PER_BEAT;
const FIRST_TICKS = 2 * TICKS_PER_BEAT;
const TICKS_PER_MEASUREMENT = TICKS_PER_BEAT / 2;
/** After a gap this long the clock has stopped, and what follows is measured afresh. */
const LOST_MS = 250;
/** As shares of the tempo: the least change that is followed, and the most that readings may disagree. */
const DEAD_BAND = 0.0025;
const MAX_SPREAD = 0.015;

/**
 * Times each stretch of half the window, and takes the median, which a late tick does not move. `spread` is the range
 * of the middle half of those readings, as a share: it is wide while the tempo changes, and on a bad clock.
 */
function measure(ticksMs: readonly number[]): { bpm: number; spread: number } {
  const span = ticksMs.length >> 1;
  const readings = ticksMs
    .slice(span)
    .map((ms, index) => (60_000 * span) / TICKS_PER_BEAT / (ms - (ticksMs[index] ?? 0)))
    .sort((a, b) => a - b);
  const [low = 0, bpm = 0, high = 0] = [1, 2, 3].map((quarter) => readings[(quarter * readings.length) >> 2]);
  return { bpm, spread: (high - low) / bpm };
}

/** Most tempos are whole numbers, so one that is within the dead band of a whole number is taken to be that. */
const rounded = (bpm: number): number =>
  Math.abs(Math.round(bpm) / bpm - 1) < DEAD_BAND / 2 ? Math.round(bpm) : Math.round(bpm * 10) / 10;

class ClockFollower {
  private ticksMs: number[] = [];
  private count = 0;
  /** What this clock last stood at. A tempo that was then set by hand stays until the clock changes or restarts. */
  private followedBpm?: number;

  /** Returns a tempo when there is a new one. */
  tick(nowMs: number, showBpm: number): number | undefined {
    if (nowMs - (this.ticksMs.at(-1) ?? nowMs) > LOST_MS) Object.assign(this, new ClockFollower());
    this.ticksMs = [...this.ticksMs.slice(1 - WINDOW_TICKS), nowMs];
    this.count += 1;
    if (this.count < FIRST_TICKS || this.count % TICKS_PER_MEASUREMENT !== 0) return undefined;

    const { bpm, spread } = measure(this.ticksMs);
    const isTempo = rounded(bpm) >= CONSOLE.tempo.min && rounded(bpm) <= CONSOLE.tempo.max;
    if (!(isTempo && spread < MAX_SPREAD)) return undefined;
    this.followedBpm ??= showBpm;
    if (Math.abs(bpm / this.followedBpm - 1) <= Math.max(DEAD_BAND, 2 * spread)) return undefined;
    this.followedBpm = rounded(bpm);
    return this.followedBpm;
  }
}

export function followClock({ messages$, desk, clock }: Context): Observable<never> {
  const follower = new ClockFollower();
  let ticksSinceStart = 0;
  return messages$.pipe(
    tap(({ type }) => {
      if (type === "start") ticksSinceStart = 0;
      if (type !== "clock" || !desk.isConnected) return;
      const bpm = follower.tick(clock.now(), Number(desk.settings.get("/tempo")?.value));
      if (bpm !== undefined) desk.set("/tempo", bpm);
      if (ticksSinceStart++ % TICKS_PER_BEAT === 0) desk.beats$.next();
    }),
    ignoreElements(),
  );
}
