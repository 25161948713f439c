import { Arena } from "../dsp/memory/arena.js";
import { type Located, locate } from "../dsp/memory/layout.js";
import { type Sum, SumInput } from "../dsp/memory/records.js";
import type { MixerContext } from "./context.js";
import type { LazyDelay } from "./delay.js";

interface Channel {
  readonly delay: LazyDelay;
  sumInput?: Located<typeof SumInput>;
}

/** The share of a long list that is kept free for new channels. */
const SPARE_SHARE = 1 / 4;

/**
 * The list of inputs of one sum. A new channel takes a free place at the end, and the place of one that has gone is
 * silenced, so the others are moved only when the list is full.
 */
export class SumInputs {
  private readonly places = new Map<Channel, Located<typeof SumInput>>();
  private memory?: Arena;
  private address = 0;
  private capacity = 0;
  private usedCount = 0;

  constructor(
    private readonly context: MixerContext,
    private readonly sum: Located<typeof Sum>,
  ) {}

  /**
   * A channel that already has a `sumInput` keeps its gain, even in the middle of a ramp. `hasMoved`: a channel is
   * going from one list to another. Its old place must then stay as it is, since the audio thread has yet to copy it.
   */
  update(channels: readonly Channel[], hasMoved: boolean): void {
    const { writer, directWriter } = this.context;
    const isFull = this.usedCount + channels.filter((channel) => !this.places.has(channel)).length > this.capacity;
    if (isFull || hasMoved) this.startList(channels.length);
    else this.silenceOthers(new Set(channels));
    for (const channel of channels) {
      if (this.places.has(channel)) continue;
      const sumInput = locate(SumInput, this.address + this.usedCount++ * SumInput.bytes);
      if (channel.sumInput) writer.moveAll(channel.sumInput, sumInput);
      channel.delay.connectSumInput(sumInput, channel.sumInput ? writer : directWriter);
      channel.sumInput = sumInput;
      this.places.set(channel, sumInput);
    }
    writer.set(this.sum.inputs, this.address);
    writer.set(this.sum.count, this.usedCount);
  }

  free(): void {
    this.memory?.free();
  }

  private startList(count: number): void {
    const memory = new Arena(this.context.heap);
    const capacity = Math.floor(count * (1 + SPARE_SHARE));
    const address = memory.allocate(capacity * SumInput.bytes);
    if (this.memory) this.context.retire(this.memory);
    Object.assign(this, { memory, address, capacity, usedCount: 0 });
    this.places.clear();
  }

  /** The kernel does not read the source of an input that has no gain and no delay. */
  private silenceOthers(kept: ReadonlySet<Channel>): void {
    for (const [channel, { gain, isDelayed }] of this.places) {
      if (kept.has(channel)) continue;
      for (const cell of [gain.value, gain.target, gain.remainingFrames, isDelayed]) this.context.writer.force(cell, 0);
      this.places.delete(channel);
    }
  }
}
