/** The sum that connections end in, and how their compensation delays are shared. */
import type { Arena } from "../dsp/memory/arena.js";
import type { Located } from "../dsp/memory/layout.js";
import { DelayLine, Sum, type SumInput } from "../dsp/memory/records.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";
import { DelayLineControl, type LazyDelay } from "./delay.js";
import { SumInputs } from "./sum-inputs.js";

/** One channel of a connection, on its way into a summing bus. */
export interface ConnectionChannel {
  readonly index: number;
  readonly delay: LazyDelay;
  readonly bus: SummingBus;
  sumInput?: Located<typeof SumInput>;
  /** Whether the channel bypasses the shared delay. This is fixed once the channel has been heard. */
  isDirect: boolean;
  /** Whether the channel is crossfading to a direct channel of the same delay. */
  isHandingOver?: boolean;
  /** The requested total delay. Undefined while the channel fades out. */
  requestedFrames?: number;
  /** The length of `delay`. Undefined until that is first set; the channel is silent until then. */
  ownFrames?: number;
}

/** The most common value, or the smallest of them in a tie. */
function mostCommon(values: readonly number[]): number {
  const counts = new Map<number, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([a, aCount], [b, bCount]) => bCount - aCount || a - b)[0]?.[0] ?? 0;
}

/**
 * The control side of sum.as.ts. The bus is freed with `memory`.
 * A limiter on the main mix delays every send to every other mix alike. So the most common delay is applied once, after
 * the sum, and a channel has its own line only for the rest. A channel that needs less is added after that delay.
 */
export class SummingBus {
  readonly channels = new Set<ConnectionChannel>();
  private readonly sums: readonly [shared: Located<typeof Sum>, direct: Located<typeof Sum>];
  private readonly inputLists: readonly SumInputs[];
  private line?: DelayLineControl;
  /** The length of the shared delay. Undefined until the first `retime`. */
  private sharedFrames?: number;
  /** True while a channel hands over. The shared delay must not change then, or the two fades would not add up. */
  private isHeld = false;

  constructor(
    private readonly context: MixerContext,
    private readonly memory: Arena,
    readonly output: number = memory.chunks(1)[0] ?? 0,
  ) {
    this.sums = [memory.create(Sum, { output }), memory.create(Sum, { output, addsToOutput: 1 })];
    this.inputLists = this.sums.map((sum) => new SumInputs(context, sum));
    for (const list of this.inputLists) memory.adopt(list);
  }

  get steps(): ProgramStep[] {
    const channels = [...this.channels];
    return [
      ...channels.flatMap(({ delay }) => delay.steps),
      step(Sum, this.sums[0]),
      ...(this.line ? [step(DelayLine, this.line.cells)] : []),
      ...(channels.some(({ isDirect }) => isDirect) ? [step(Sum, this.sums[1])] : []),
    ];
  }

  /** A channel's total delay, in frames. */
  delayOf({ ownFrames = 0, isDirect }: ConnectionChannel): number {
    return ownFrames + (isDirect ? 0 : (this.sharedFrames ?? 0));
  }

  /** Whether a channel has to be replaced to get the delay that it requests. */
  isStuck(channel: ConnectionChannel): boolean {
    return !this.isHeld && (channel.requestedFrames ?? Infinity) < this.delayOf(channel);
  }

  isSettled({ delay }: ConnectionChannel): boolean {
    return delay.isSettled && (this.line?.isSettled ?? true);
  }

  /** Call after channels were added or removed. The other channels keep their gains, even in the middle of a ramp. */
  layOut(hasMoved = false): void {
    const { context } = this;
    for (const [sumIndex, list] of this.inputLists.entries()) {
      list.update(
        [...this.channels].filter(({ isDirect }) => Number(isDirect) === sumIndex),
        hasMoved,
      );
    }
    context.isProgramStale = true;
  }

  /** Gives each channel its requested delay. A channel that is sounding may get stuck, or wait for a handover. */
  retime(): void {
    const { context, line } = this;
    const wasHeld = this.isHeld;
    this.isHeld = [...this.channels].some(({ isHandingOver }) => isHandingOver);
    // A longer shared delay must not replay audio from when the handed-over channel was still in it.
    if (line && wasHeld && !this.isHeld) context.writer.force(line.cells.recordedFrames, this.sharedFrames ?? 0);
    const channels = [...this.channels].filter(({ requestedFrames }) => requestedFrames !== undefined);
    const sharedFrames = this.updateSharedDelay(channels.filter(({ isDirect }) => !isDirect));
    let hasMoved = false;
    for (const channel of channels) {
      const { requestedFrames = 0 } = channel;
      const isNew = channel.ownFrames === undefined;
      if (isNew && requestedFrames < sharedFrames) [channel.isDirect, hasMoved] = [true, true];
      const ownFrames = requestedFrames - (channel.isDirect ? 0 : sharedFrames);
      if (ownFrames < 0 || (this.isHeld && !isNew && !channel.isDirect)) continue;
      channel.delay.set(ownFrames, isNew ? context.directWriter : context.writer);
      channel.ownFrames = ownFrames;
    }
    if (hasMoved) this.layOut(true);
  }

  /** Sets and returns the shared delay. It changes only when all its channels need a change, so none is disturbed. */
  private updateSharedDelay(channels: readonly ConnectionChannel[]): number {
    const { context, memory, output, sharedFrames: before } = this;
    const requestOf = ({ requestedFrames = 0 }: ConnectionChannel): number => requestedFrames;
    const sounding = channels.filter(({ ownFrames }) => ownFrames !== undefined);
    const isMoving =
      !this.isHeld && sounding.length > 0 && sounding.every((each) => each.requestedFrames !== this.delayOf(each));
    const frames = isMoving ? Math.min(...sounding.map(requestOf)) : (before ?? mostCommon(channels.map(requestOf)));
    if (frames > 0 && !this.line) {
      this.line = new DelayLineControl(memory, memory.create(DelayLine), output, frames, before === undefined, output);
      context.isProgramStale = true;
    }
    this.line?.set(frames, context.writer);
    this.sharedFrames = frames;
    return frames;
  }
}
