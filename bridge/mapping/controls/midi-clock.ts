/** Follows MIDI clock. */
import { ignoreElements, type Observable, tap } from "rxjs";
import { CONSOLE } from "../../../engine/remote.js";
import type { MidiMessage } from "../../protocols/midi.js";
import type { Context } from "../view/context.js";

const TICKS_PER_BEAT = 24;
/** The tempo is measured twice a beat, over as much of the last four beats as there is. */
const WINDOW_TICKS = 4 * TICKS_PER_BEAT;
const TICKS_PER_MEASUREMENT = TICKS_PER_BEAT / 2;
/** After a gap this long the clock has stopped, and what follows is measured afresh. */
const LOST_MS = 250;
/** More than any cable or adapter adds. A tick that is later than this was held up, and does not count. */
const MAX_JITTER_MS = 20;
/** The least change that is followed, as a share of the tempo. */
const DEAD_BAND = 0.0025;

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const apart = (a: number, b: number): number => Math.abs(a / b - 1);

/** Times each stretch of half the window. `doubt` is their standard deviation, as a share. Undefined if they disagree. */
function measure(ticksMs: readonly number[]): { bpm: number; doubt: number } | undefined {
  const spanTicks = ticksMs.length >> 1;
  const spansMs = ticksMs.slice(spanTicks).map((ms, index) => ms - (ticksMs[index] ?? 0));
  const medianMs = spansMs.toSorted((a, b) => a - b)[spansMs.length >> 1] ?? 0;
  const nearMs = spansMs.filter((ms) => Math.abs(ms - medianMs) <= MAX_JITTER_MS);
  if (nearMs.length < 0.75 * spansMs.length) return undefined;
  const spanMs = mean(nearMs);
  const doubt = Math.sqrt(mean(nearMs.map((ms) => apart(ms, spanMs) ** 2)));
  return { bpm: (60_000 * spanTicks) / TICKS_PER_BEAT / spanMs, doubt };
}

/** Most tempos are whole numbers, so one that is well within the dead band of a whole number is taken to be that. */
const rounded = (bpm: number): number =>
  apart(Math.round(bpm), bpm) < DEAD_BAND / 2 ? Math.round(bpm) : Math.round(bpm * 10) / 10;

/** One unbroken run of ticks. */
class ClockRun {
  private ticksMs: number[] = [];
  private count = 0;
  private measuredBpm = Number.NaN;
  /** What this clock last stood at. A tempo that was then set by hand stays until the clock changes or restarts. */
  private followedBpm?: number;

  isOver(nowMs: number): boolean {
    return nowMs - (this.ticksMs.at(-1) ?? nowMs) > LOST_MS;
  }

  /** Returns a tempo when there is a new one. */
  tick(nowMs: number, showBpm: number): number | undefined {
    this.ticksMs = [...this.ticksMs.slice(1 - WINDOW_TICKS), nowMs];
    this.count += 1;
    if (this.count <= TICKS_PER_BEAT || this.count % TICKS_PER_MEASUREMENT !== 0) return undefined;

    const { bpm = Number.NaN, doubt = 0 } = measure(this.ticksMs) ?? {};
    // Waiting for two measurements to agree makes a jump land once, and not in steps.
    const isSettled = apart(bpm, this.measuredBpm) < DEAD_BAND;
    this.measuredBpm = bpm;
    if (!(isSettled && rounded(bpm) >= CONSOLE.tempo.min && rounded(bpm) <= CONSOLE.tempo.max)) return undefined;
    this.followedBpm ??= showBpm;
    // A first, rough reading gives way to a whole number. Leaving that again takes a real change.
    const isRefined = Number.isInteger(rounded(bpm)) && !Number.isInteger(this.followedBpm);
    if (!isRefined && apart(bpm, this.followedBpm) <= Math.max(DEAD_BAND, 3 * doubt)) return undefined;
    this.followedBpm = rounded(bpm);
    return this.followedBpm;
  }
}

export function followClock(messages$: Observable<MidiMessage>, { client, clock }: Context): Observable<never> {
  let run = new ClockRun();
  let ticksSinceStart = 0;
  return messages$.pipe(
    tap(({ type }) => {
      if (type === "start") ticksSinceStart = 0;
      if (type !== "clock" || !client.isConnected) return;
      if (run.isOver(clock.now())) run = new ClockRun();
      const bpm = run.tick(clock.now(), Number(client.settings.get("/tempo")?.value));
      if (bpm !== undefined) client.set("/tempo", bpm);
      if (ticksSinceStart++ % TICKS_PER_BEAT === 0) client.beats$.next();
    }),
    ignoreElements(),
  );
}
