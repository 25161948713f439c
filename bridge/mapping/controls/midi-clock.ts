/** Sets the show's tempo from incoming MIDI clock. */
import { ignoreElements, type Observable, tap } from "rxjs";
import { CONSOLE } from "../../../engine/remote.js";
import type { MidiMessage } from "../../protocols/midi.js";
import type { SurfaceContext } from "../view/context.js";

const TICKS_PER_BEAT = 24;
/** The tempo is measured twice a beat, over as much of the last four beats as there is. */
const WINDOW_TICKS = 4 * TICKS_PER_BEAT;
const TICKS_PER_MEASUREMENT = TICKS_PER_BEAT / 2;
/** After a gap this long the clock counts as stopped, and measuring starts again. */
const LOST_MS = 250;
/** No cable or adapter adds this much jitter. A tick that is later was held up, and is ignored. */
const MAX_JITTER_MS = 20;
/** The smallest change that is followed, as a fraction of the tempo. */
const DEAD_BAND = 0.0025;

const mean = (values: readonly number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const relativeGap = (a: number, b: number): number => Math.abs(a / b - 1);

/** Times every span of half the window. `spread` is their relative standard deviation. Undefined if they disagree. */
function measure(ticksMs: readonly number[]): { bpm: number; spread: number } | undefined {
  const spanTicks = ticksMs.length >> 1;
  const spansMs = ticksMs.slice(spanTicks).map((ms, index) => ms - (ticksMs[index] ?? 0));
  const medianMs = spansMs.toSorted((a, b) => a - b)[spansMs.length >> 1] ?? 0;
  const nearMs = spansMs.filter((ms) => Math.abs(ms - medianMs) <= MAX_JITTER_MS);
  if (nearMs.length < 0.75 * spansMs.length) return undefined;
  const spanMs = mean(nearMs);
  const spread = Math.sqrt(mean(nearMs.map((ms) => relativeGap(ms, spanMs) ** 2)));
  return { bpm: (60_000 * spanTicks) / TICKS_PER_BEAT / spanMs, spread };
}

/** Most tempos are whole numbers, so a tempo within half the dead band of one is rounded to it. */
const rounded = (bpm: number): number =>
  relativeGap(Math.round(bpm), bpm) < DEAD_BAND / 2 ? Math.round(bpm) : Math.round(bpm * 10) / 10;

/** Measures the tempo of one unbroken run of ticks. */
class ClockRun {
  private ticksMs: number[] = [];
  private count = 0;
  private measuredBpm = Number.NaN;
  /** The last tempo taken from this clock. A tempo set by hand since then stays until the clock changes or restarts. */
  private followedBpm?: number;

  isOver(nowMs: number): boolean {
    return nowMs - (this.ticksMs.at(-1) ?? nowMs) > LOST_MS;
  }

  /** Returns a tempo when there is a new one. */
  tick(nowMs: number, showBpm: number): number | undefined {
    this.ticksMs = [...this.ticksMs.slice(1 - WINDOW_TICKS), nowMs];
    this.count += 1;
    if (this.count <= TICKS_PER_BEAT || this.count % TICKS_PER_MEASUREMENT !== 0) return undefined;

    const { bpm = Number.NaN, spread = 0 } = measure(this.ticksMs) ?? {};
    // Waiting for two measurements to agree makes a jump land once, and not in steps.
    const isSettled = relativeGap(bpm, this.measuredBpm) < DEAD_BAND;
    this.measuredBpm = bpm;
    if (!(isSettled && rounded(bpm) >= CONSOLE.tempo.min && rounded(bpm) <= CONSOLE.tempo.max)) return undefined;
    this.followedBpm ??= showBpm;
    // A rough first reading is replaced by a whole number. Only a real change of tempo replaces a whole number.
    const isRefined = Number.isInteger(rounded(bpm)) && !Number.isInteger(this.followedBpm);
    if (!isRefined && relativeGap(bpm, this.followedBpm) <= Math.max(DEAD_BAND, 3 * spread)) return undefined;
    this.followedBpm = rounded(bpm);
    return this.followedBpm;
  }
}

export function followClock(messages$: Observable<MidiMessage>, { client, clock }: SurfaceContext): Observable<never> {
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
