/** The sum that connections end in, and how their compensating delays are shared out. */

import { Arena } from "../dsp/memory/arena.js";
import type { Located } from "../dsp/memory/layout.js";
import { DelayLine, Feed, Sum } from "../dsp/memory/records.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";
import { type Delay, Line } from "./delay.js";

/** One channel of a link, on its way into a sum. */
export interface BusInput {
  readonly index: number;
  readonly delay: Delay;
  readonly into: SummingBus;
  feed?: Located<typeof Feed>;
  /** Whether it goes round the shared delay. Fixed once it has been heard. */
  isDirect: boolean;
  /** Whether it is fading into a direct strand of the same delay. */
  isHandingOver?: boolean;
  /** Undefined while it is leaving. */
  wantedFrames?: number;
  /** What `delay` is set to. Undefined until then, and it has been silent so far. */
  ownFrames?: number;
}

/** The least, if several are as common. */
function commonest(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || a - b)[0]?.[0] ?? 0;
}

/**
 * The control side of sum.as.ts. It lasts as long as `memory` does.
 * A limiter on the main mix delays every send to every other mix alike. So the delay that most strands want comes once,
 * after their sum, and a strand has a line of its own only for any more. One that wants less is added afterwards.
 */
export class SummingBus {
  readonly strands = new Set<BusInput>();
  private readonly sums: readonly [shared: Located<typeof Sum>, direct: Located<typeof Sum>];
  private feeds?: Arena;
  private line?: Line;
  /** Undefined until it has had a strand. */
  private sharedFrames?: number;
  /** While a strand hands over, the shared delay stays as it is, or the two fades would not add up. */
  private isHeld = false;

  constructor(
    private readonly context: MixerContext,
    private readonly memory: Arena,
    readonly output: number = memory.chunks(1)[0] ?? 0,
  ) {
    this.sums = [memory.create(Sum, { output }), memory.create(Sum, { output, isOnTop: 1 })];
    memory.adopt({ free: () => this.feeds?.free() });
  }

  get steps(): ProgramStep[] {
    const strands = [...this.strands];
    return [
      ...strands.flatMap(({ delay }) => delay.steps),
      step(Sum, this.sums[0]),
      ...(this.line ? [step(DelayLine, this.line.cells)] : []),
      ...(strands.some(({ isDirect }) => isDirect) ? [step(Sum, this.sums[1])] : []),
    ];
  }

  /** How late a strand is heard. */
  delayOf({ ownFrames = 0, isDirect }: BusInput): number {
    return ownFrames + (isDirect ? 0 : (this.sharedFrames ?? 0));
  }

  /** Whether a strand has to be replaced to get the delay that it wants. */
  isStuck(strand: BusInput): boolean {
    return !this.isHeld && (strand.wantedFrames ?? Infinity) < this.delayOf(strand);
  }

  isSettled({ delay }: BusInput): boolean {
    return delay.isSettled && (this.line?.isSettled ?? true);
  }

  /** For after strands have come or gone. Those that stay keep their gains, even in the middle of a ramp. */
  layOut(): void {
    const { context } = this;
    const memory = new Arena(context.heap);
    for (const [tier, sum] of this.sums.entries()) {
      const strands = [...this.strands].filter(({ isDirect }) => Number(isDirect) === tier);
      const feeds = memory.createAll(Feed, strands.length);
      for (const [index, strand] of strands.entries()) {
        const feed = feeds.items[index] as Located<typeof Feed>;
        if (strand.feed) context.writer.moveAll(strand.feed, feed);
        strand.delay.connectFeed(feed, strand.feed ? context.writer : context.directWriter);
        strand.feed = feed;
      }
      context.writer.set(sum.feeds, feeds.address);
      context.writer.set(sum.count, strands.length);
    }
    if (this.feeds) context.retire(this.feeds);
    this.feeds = memory;
    context.isProgramStale = true;
  }

  /** Gives each strand the delay that it wants. One that is being heard may be stuck, or have to wait for a handover. */
  retime(): void {
    const { context, line } = this;
    const wasHeld = this.isHeld;
    this.isHeld = [...this.strands].some(({ isHandingOver }) => isHandingOver);
    // A longer delay must not reach back to when the strand was still in it.
    if (line && wasHeld && !this.isHeld) context.writer.force(line.cells.recordedFrames, this.sharedFrames ?? 0);
    const strands = [...this.strands].filter(({ wantedFrames }) => wantedFrames !== undefined);
    const sharedFrames = this.share(strands.filter(({ isDirect }) => !isDirect));
    let hasMoved = false;
    for (const strand of strands) {
      const { wantedFrames = 0 } = strand;
      const isNew = strand.ownFrames === undefined;
      if (isNew && wantedFrames < sharedFrames) [strand.isDirect, hasMoved] = [true, true];
      const ownFrames = wantedFrames - (strand.isDirect ? 0 : sharedFrames);
      if (ownFrames < 0 || (this.isHeld && !isNew && !strand.isDirect)) continue;
      strand.delay.set(ownFrames, isNew ? context.directWriter : context.writer);
      strand.ownFrames = ownFrames;
    }
    if (hasMoved) this.layOut();
  }

  /** The shared delay changes only when that of all its strands does, so none is disturbed for another's sake. */
  private share(strands: readonly BusInput[]): number {
    const { context, memory, output, sharedFrames: before } = this;
    const wanted = (some: readonly BusInput[]): number[] => some.map(({ wantedFrames = 0 }) => wantedFrames);
    const heard = strands.filter(({ ownFrames }) => ownFrames !== undefined);
    const isMoving =
      !this.isHeld && heard.length > 0 && heard.every((strand) => strand.wantedFrames !== this.delayOf(strand));
    const frames = isMoving ? Math.min(...wanted(heard)) : (before ?? commonest(wanted(strands)));
    if (frames > 0 && !this.line) {
      this.line = new Line(memory, memory.create(DelayLine), output, frames, before === undefined, output);
      context.isProgramStale = true;
    }
    this.line?.set(frames, context.writer);
    this.sharedFrames = frames;
    return frames;
  }
}
