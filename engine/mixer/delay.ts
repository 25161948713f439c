import type { Arena } from "../dsp/memory/arena.js";
import type { Cell, Located } from "../dsp/memory/layout.js";
import { DelayLine, type Feed } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";

/** The control side of delay.as.ts. */
export class Line {
  /**
   * With `isFull`, the past counts as silence. Otherwise the line starts with no delay, until it has recorded enough.
   * The output may be the source.
   */
  constructor(
    private readonly arena: Arena,
    readonly cells: Located<typeof DelayLine>,
    source: number,
    private longestFrames: number,
    isFull: boolean,
    readonly output: number = arena.chunks(1)[0] ?? 0,
  ) {
    arena.set(cells.source, source);
    arena.set(cells.output, this.output);
    for (const cell of [cells.toFrames, cells.recordedFrames]) arena.set(cell, isFull ? longestFrames : 0);
    arena.fitRing(cells.ring, longestFrames);
    arena.set(cells.larger.memory, arena.heap.read(cells.ring.memory));
  }

  /** Whether it is sounding at the length that it was last given, and at no other. */
  get isSettled(): boolean {
    const { fromFrames, toFrames, targetFrames } = this.cells;
    return [fromFrames, toFrames].every((cell) => this.arena.heap.read(cell) === targetFrames.sent);
  }

  set(frames: number, writer: MemoryWriter): void {
    if (frames > this.longestFrames) {
      // Outgrown rings are not freed. Doubling keeps them all together smaller than the last.
      const longestFrames = Math.max(frames, 2 * this.longestFrames);
      const { memory, capacityFrames } = this.arena.ringMemory(longestFrames);
      writer.set(this.cells.larger.memory, memory);
      writer.set(this.cells.larger.capacityFrames, capacityFrames);
      this.longestFrames = longestFrames;
    }
    writer.set(this.cells.targetFrames, frames);
  }
}

/** A place where one channel may be delayed. It costs nothing until it first is: its reader hears the source itself. */
export class Delay {
  private line?: Line;
  private reader?: Cell;
  private feed?: Located<typeof Feed>;

  constructor(
    private readonly context: MixerContext,
    private readonly memory: Arena,
    private source: number,
  ) {}

  get steps(): ProgramStep[] {
    return this.line ? [step(DelayLine, this.line.cells)] : [];
  }

  get isSettled(): boolean {
    return this.line?.isSettled ?? true;
  }

  /** `reader` is kept aimed at the delayed signal. */
  connect(reader: Cell, writer: MemoryWriter): void {
    this.reader = reader;
    this.aim(writer);
  }

  /** The line applies the feed's gain before it delays, so that a move of a fader reaches parallel paths in step. */
  connectFeed(feed: Located<typeof Feed>, writer: MemoryWriter): void {
    this.feed = feed;
    this.connect(feed.source, writer);
  }

  listenTo(source: number, writer: MemoryWriter): void {
    this.source = source;
    this.aim(writer);
  }

  set(frames: number, writer: MemoryWriter): void {
    if (!this.line && frames === 0) return;
    if (!this.line) {
      this.line = new Line(this.memory, this.memory.create(DelayLine), this.source, frames, !writer.isLive);
      this.aim(writer);
      this.context.isProgramStale = true;
    }
    this.line.set(frames, writer);
  }

  private aim(writer: MemoryWriter): void {
    const { line, reader, feed, source } = this;
    if (reader) writer.set(reader, line?.output ?? source);
    if (line) writer.set(line.cells.source, source);
    if (!line || !feed) return;
    writer.set(line.cells.gain, feed.gain.address);
    writer.set(feed.isDelayed, 1);
  }
}
