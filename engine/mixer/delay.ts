import type { Cell, Located } from "../dsp/layout.js";
import { DelayLine } from "../dsp/records.js";
import { type ProgramStep, type Rig, step } from "./rig.js";

/** A place where one channel may be delayed. It costs nothing until it first is: its readers hear the source itself. */
export class Delay {
  private readonly readers: Cell[] = [];
  private line?: Located<typeof DelayLine>;
  private longestFrames = 0;

  constructor(
    private readonly rig: Rig,
    private output: number,
  ) {}

  get steps(): ProgramStep[] {
    return this.line ? [step(DelayLine, this.line)] : [];
  }

  /** Keeps `pointer` aimed at the delayed signal. */
  addReader(pointer: Cell): void {
    this.readers.push(pointer);
    this.rig.patch.set(pointer, this.output);
  }

  set(frames: number): void {
    if (!this.line && frames === 0) return;
    const { builder, patch } = this.rig;
    this.line ??= this.createLine(frames);
    if (frames > this.longestFrames) {
      // Outgrown rings are not freed. Doubling keeps them all together smaller than the last.
      const longestFrames = Math.max(frames, 2 * this.longestFrames);
      const { memory, capacityFrames } = builder.ringMemory(longestFrames);
      patch.set(this.line.larger.memory, memory);
      patch.set(this.line.larger.capacityFrames, capacityFrames);
      this.longestFrames = longestFrames;
    }
    patch.set(this.line.targetFrames, frames);
  }

  private createLine(frames: number): Located<typeof DelayLine> {
    const { builder, patch } = this.rig;
    const [output] = builder.chunks(1);
    // Before the first block the past is silence, which an empty ring already holds.
    const startFrames = patch.isLive ? 0 : frames;
    const line = builder.create(DelayLine, {
      source: this.output,
      output,
      toFrames: startFrames,
      recordedFrames: startFrames,
    });
    builder.fitRing(line.ring, frames);
    builder.set(line.larger.memory, this.rig.heap.read(line.ring.memory));
    this.longestFrames = frames;
    this.output = output ?? 0;
    for (const pointer of this.readers) patch.set(pointer, this.output);
    this.rig.isProgramStale = true;
    return line;
  }
}
