/** Connections between buffers. */

import { Arena } from "../dsp/memory/arena.js";
import { equalPower } from "../params/units.js";
import type { MixerContext } from "./context.js";
import { Delay } from "./delay.js";
import type { BusInput, SummingBus } from "./summing-bus.js";

/** The gain of each strand of a link: left then right, or just one from mono into mono. */
export function panGains(fromWidth: number, toWidth: number, pan: number): number[] {
  if (toWidth === 1) return fromWidth === 1 ? [1] : [0.5, 0.5];
  if (fromWidth === 2) return [Math.min(1, 1 - pan), Math.min(1, 1 + pan)];
  return equalPower(pan);
}

/** An input, send, key or output: mono or stereo at either end, with a gain and then a compensating delay. */
export class Connection {
  private readonly memory: Arena;
  private readonly strands: BusInput[];

  /** A side that the interface lacks has no sink. The sinks must then be laid out again. */
  constructor(
    private readonly context: MixerContext,
    sources: readonly number[],
    sinks: readonly (SummingBus | undefined)[],
    isDirect = false,
  ) {
    this.memory = new Arena(context.heap);
    this.strands = Array.from({ length: Math.max(sources.length, sinks.length) }).flatMap((_, index) => {
      const into = sinks[Math.min(index, sinks.length - 1)];
      const source = sources[index] ?? sources[0] ?? context.silence;
      return into ? { index, into, isDirect, delay: new Delay(context, this.memory, source) } : [];
    });
    for (const strand of this.strands) strand.into.strands.add(strand);
  }

  get sinks(): SummingBus[] {
    return this.strands.map(({ into }) => into);
  }

  get delayFrames(): number {
    return Math.max(0, ...this.strands.map((strand) => strand.into.delayOf(strand)));
  }

  /** Whether a sink could not give it the delay that it wants. */
  get isStuck(): boolean {
    return this.strands.some((strand) => strand.into.isStuck(strand));
  }

  /** Whether it is sounding at its `delayFrames`. */
  get isSettled(): boolean {
    return this.strands.every((strand) => strand.into.isSettled(strand));
  }

  /** With no delay, it does not mind. Its sinks must then be retimed. */
  wantDelay(frames: number | undefined): void {
    for (const strand of this.strands) strand.wantedFrames = frames;
  }

  /** The same, for the delays of the link that it takes over from. */
  match(former: Connection): void {
    for (const [index, old] of former.strands.entries()) {
      old.isHandingOver = true;
      (this.strands[index] as BusInput).wantedFrames = old.into.delayOf(old);
    }
  }

  setGains(gains: readonly number[]): void {
    for (const { index, feed } of this.strands) if (feed) this.context.writer.glideGain(feed.gain, gains[index] ?? 0);
  }

  /** Its sinks must then be laid out again. */
  remove(): void {
    for (const strand of this.strands) strand.into.strands.delete(strand);
    this.context.retire(this.memory);
  }
}
