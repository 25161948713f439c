import { COUNTER } from "../drivers/common/counters.js";

/** The load is an average over this much audio. */
const LOAD_WINDOW_SECONDS = 0.25;

/** Turns the audio thread's raw counts into dropouts and load. */
export class LoadMeter {
  dropouts = 0;
  /** The share of real time that mixing takes. */
  load = 0;
  /** How many polls in a row have found no new frames. */
  stalledPolls = 0;
  private frames = 0;
  private busyNs = 0;

  constructor(
    private readonly counters: Int32Array,
    private readonly rateHz: number,
  ) {}

  poll(): void {
    const take = (index: number): number => Atomics.exchange(this.counters, index, 0) >>> 0;
    const frames = take(COUNTER.frames);
    this.stalledPolls = frames > 0 ? 0 : this.stalledPolls + 1;
    this.dropouts += Math.max(take(COUNTER.dropouts), take(COUNTER.reportedDropouts));
    this.frames += frames;
    this.busyNs += take(COUNTER.busyNs);
    const seconds = this.frames / this.rateHz;
    if (seconds === 0) return;
    const isFull = seconds >= LOAD_WINDOW_SECONDS;
    if (isFull || this.load === 0) this.load = this.busyNs / 1e9 / seconds;
    if (isFull) [this.frames, this.busyNs] = [0, 0];
  }
}
