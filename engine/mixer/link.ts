/** Connections between buffers, and the sums that they end in. */
import type { Located } from "../dsp/layout.js";
import { Feed, Sum } from "../dsp/records.js";
import { equalPower } from "../show/units.js";
import { Builder } from "./builder.js";
import { Delay } from "./delay.js";
import { type ProgramStep, type Rig, step } from "./rig.js";

/** One channel of a link, on its way into a sum. */
interface Strand {
  readonly index: number;
  readonly delay: Delay;
  readonly into: Adder;
  feed?: Located<typeof Feed>;
}

/** The gain of each strand of a link: left then right, or just one from mono into mono. */
export function panGains(fromWidth: number, toWidth: number, pan: number): number[] {
  if (toWidth === 1) return fromWidth === 1 ? [1] : [0.5, 0.5];
  if (fromWidth === 2) return [Math.min(1, 1 - pan), Math.min(1, 1 + pan)];
  return equalPower(pan);
}

/** The control side of sum.as.ts. It lasts as long as `memory` does. */
export class Adder {
  readonly strands = new Set<Strand>();
  private readonly cells: Located<typeof Sum>;
  private feeds?: Builder;

  constructor(
    private readonly rig: Rig,
    memory: Builder,
    readonly output: number = memory.chunks(1)[0] ?? 0,
  ) {
    this.cells = memory.create(Sum, { output });
    memory.adopt({ free: () => this.feeds?.free() });
  }

  get steps(): ProgramStep[] {
    return [...[...this.strands].flatMap(({ delay }) => delay.steps), step(Sum, this.cells)];
  }

  /** For after strands have come or gone. Those that stay keep their gains, even in the middle of a ramp. */
  layOut(): void {
    const { rig, cells, strands } = this;
    const memory = new Builder(rig.heap);
    const feeds = memory.createAll(Feed, strands.size);
    for (const [index, strand] of [...strands].entries()) {
      const feed = feeds.items[index] as Located<typeof Feed>;
      if (strand.feed) rig.patch.moveAll(strand.feed, feed);
      strand.delay.connectFeed(feed, strand.feed ? rig.patch : rig.unheard);
      strand.feed = feed;
    }
    rig.patch.set(cells.feeds, feeds.address);
    rig.patch.set(cells.count, strands.size);
    if (this.feeds) rig.retire(this.feeds);
    this.feeds = memory;
  }
}

/** An input, send, key or output: mono or stereo at either end, with a gain and then a compensating delay. */
export class Link {
  delayFrames = 0;
  private readonly memory: Builder;
  private readonly strands: Strand[];
  private isNew = true;

  /** A side that the interface lacks has no sink. The sinks must then be laid out again. */
  constructor(
    private readonly rig: Rig,
    sources: readonly number[],
    sinks: readonly (Adder | undefined)[],
  ) {
    this.memory = new Builder(rig.heap);
    this.strands = Array.from({ length: Math.max(sources.length, sinks.length) }).flatMap((_, index) => {
      const into = sinks[Math.min(index, sinks.length - 1)];
      const source = sources[index] ?? sources[0] ?? rig.silence;
      return into ? { index, into, delay: new Delay(rig, this.memory, source) } : [];
    });
    for (const strand of this.strands) strand.into.strands.add(strand);
  }

  get sinks(): Adder[] {
    return this.strands.map(({ into }) => into);
  }

  /** A new link has been silent so far, and so takes its first delay at once. */
  setDelay(frames: number): void {
    for (const { delay } of this.strands) delay.set(frames, this.isNew ? this.rig.unheard : this.rig.patch);
    this.isNew = false;
    this.delayFrames = frames;
  }

  setGains(gains: readonly number[]): void {
    for (const { index, feed } of this.strands) if (feed) this.rig.patch.glideGain(feed.gain, gains[index] ?? 0);
  }

  /** Its sinks must then be laid out again. */
  remove(): void {
    for (const strand of this.strands) strand.into.strands.delete(strand);
    this.rig.retire(this.memory);
  }
}
