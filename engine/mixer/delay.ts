import type { Arena } from "../dsp/memory/arena.js";
import type { Cell, Located } from "../dsp/memory/layout.js";
import { DelayLine, type SumInput } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";

/** The control side of delay.as.ts. */
export class DelayLineControl {
  /**
   * With `isFull`, the past counts as recorded silence. Otherwise the line has no delay until it has recorded enough.
   * `output` may be `source`.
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
    arena.allocateRing(cells.ring, longestFrames);
    arena.set(cells.larger.memory, arena.heap.read(cells.ring.memory));
  }

  /** Whether the line is at the length that was last set, with no crossfade in progress. */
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

/** A delay for one channel. Its line is created when first needed; until then its reader reads the source. */
export class LazyDelay {
  private line?: DelayLineControl;
  private reader?: Cell;
  private sumInput?: Located<typeof SumInput>;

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

  /** Keeps the pointer `reader` pointing at the delayed signal. */
  connect(reader: Cell, writer: MemoryWriter): void {
    this.reader = reader;
    this.updatePointers(writer);
  }

  /** The line applies the input's gain before the delay, so that a fader move reaches parallel paths in step. */
  connectSumInput(sumInput: Located<typeof SumInput>, writer: MemoryWriter): void {
    this.sumInput = sumInput;
    this.connect(sumInput.source, writer);
  }

  setSource(source: number, writer: MemoryWriter): void {
    this.source = source;
    this.updatePointers(writer);
  }

  set(frames: number, writer: MemoryWriter): void {
    if (!this.line && frames === 0) return;
    if (!this.line) {
      this.line = new DelayLineControl(this.memory, this.memory.create(DelayLine), this.source, frames, !writer.isLive);
      this.updatePointers(writer);
      this.context.isProgramStale = true;
    }
    this.line.set(frames, writer);
  }

  private updatePointers(writer: MemoryWriter): void {
    const { line, reader, sumInput, source } = this;
    if (reader) writer.set(reader, line?.output ?? source);
    if (line) writer.set(line.cells.source, source);
    if (!line || !sumInput) return;
    writer.set(line.cells.gain, sumInput.gain.address);
    writer.set(sumInput.isDelayed, 1);
  }
}
