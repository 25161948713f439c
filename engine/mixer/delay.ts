import type { Builder } from "../dsp/memory/arena.js";
import type { Cell, Located } from "../dsp/memory/layout.js";
import { DelayLine, type Feed } from "../dsp/memory/records.js";
import type { Patch } from "../dsp/memory/writer.js";
import { type ProgramStep, type Rig, step } from "./context.js";

/** The control side of delay.as.ts. */
export class Line {
  /**
   * With `isFull`, the past counts as silence. Otherwise the line starts with no delay, until it has recorded enough.
   * The output may be the source.
   */
  constructor(
    private readonly builder: Builder,
    readonly cells: Located<typeof DelayLine>,
    source: number,
    private longestFrames: number,
    isFull: boolean,
    readonly output: number = builder.chunks(1)[0] ?? 0,
  ) {
    builder.set(cells.source, source);
    builder.set(cells.output, this.output);
    for (const cell of [cells.toFrames, cells.recordedFrames]) builder.set(cell, isFull ? longestFrames : 0);
    builder.fitRing(cells.ring, longestFrames);
    builder.set(cells.larger.memory, builder.heap.read(cells.ring.memory));
  }

  /** Whether it is sounding at the length that it was last given, and at no other. */
  get isSettled(): boolean {
    const { fromFrames, toFrames, targetFrames } = this.cells;
    return [fromFrames, toFrames].every((cell) => this.builder.heap.read(cell) === targetFrames.sent);
  }

  set(frames: number, patch: Patch): void {
    if (frames > this.longestFrames) {
      // Outgrown rings are not freed. Doubling keeps them all together smaller than the last.
      const longestFrames = Math.max(frames, 2 * this.longestFrames);
      const { memory, capacityFrames } = this.builder.ringMemory(longestFrames);
      patch.set(this.cells.larger.memory, memory);
      patch.set(this.cells.larger.capacityFrames, capacityFrames);
      this.longestFrames = longestFrames;
    }
    patch.set(this.cells.targetFrames, frames);
  }
}

/** A place where one channel may be delayed. It costs nothing until it first is: its reader hears the source itself. */
export class Delay {
  private line?: Line;
  private reader?: Cell;
  private feed?: Located<typeof Feed>;

  constructor(
    private readonly rig: Rig,
    private readonly memory: Builder,
    private source: number,
  ) {}

  get steps(): ProgramStep[] {
    return this.line ? [step(DelayLine, this.line.cells)] : [];
  }

  get isSettled(): boolean {
    return this.line?.isSettled ?? true;
  }

  /** `reader` is kept aimed at the delayed signal. */
  connect(reader: Cell, patch: Patch): void {
    this.reader = reader;
    this.aim(patch);
  }

  /** The line applies the feed's gain before it delays, so that a move of a fader reaches parallel paths in step. */
  connectFeed(feed: Located<typeof Feed>, patch: Patch): void {
    this.feed = feed;
    this.connect(feed.source, patch);
  }

  listenTo(source: number, patch: Patch): void {
    this.source = source;
    this.aim(patch);
  }

  set(frames: number, patch: Patch): void {
    if (!this.line && frames === 0) return;
    if (!this.line) {
      this.line = new Line(this.memory, this.memory.create(DelayLine), this.source, frames, !patch.isLive);
      this.aim(patch);
      this.rig.isProgramStale = true;
    }
    this.line.set(frames, patch);
  }

  private aim(patch: Patch): void {
    const { line, reader, feed, source } = this;
    if (reader) patch.set(reader, line?.output ?? source);
    if (line) patch.set(line.cells.source, source);
    if (!line || !feed) return;
    patch.set(line.cells.gain, feed.gain.address);
    patch.set(feed.isDelayed, 1);
  }
}
