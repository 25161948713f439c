import type { Cell, Located } from "../dsp/layout.js";
import { DelayLine, type Feed } from "../dsp/records.js";
import type { Builder } from "./builder.js";
import type { Patch } from "./patch.js";
import { type ProgramStep, type Rig, step } from "./rig.js";

/** The control side of delay.as.ts. */
export class Line {
  readonly output: number;

  /** With `isFull`, the past counts as silence. Otherwise the line starts with no delay, until it has recorded enough. */
  constructor(
    private readonly builder: Builder,
    readonly cells: Located<typeof DelayLine>,
    source: number,
    private longestFrames: number,
    isFull: boolean,
  ) {
    this.output = builder.chunks(1)[0] ?? 0;
    builder.set(cells.source, source);
    builder.set(cells.output, this.output);
    for (const cell of [cells.toFrames, cells.recordedFrames]) builder.set(cell, isFull ? longestFrames : 0);
    builder.fitRing(cells.ring, longestFrames);
    builder.set(cells.larger.memory, builder.heap.read(cells.ring.memory));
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

  /**
   * `reader` is kept aimed at the delayed signal. If it is the source of `feed`, the line applies that feed's gain
   * before it delays, so that a move of a fader reaches parallel paths in step.
   */
  constructor(
    private readonly rig: Rig,
    private readonly source: number,
    private readonly reader: Cell,
    private readonly feed?: Located<typeof Feed>,
  ) {
    rig.patch.set(reader, source);
  }

  get steps(): ProgramStep[] {
    return this.line ? [step(DelayLine, this.line.cells)] : [];
  }

  set(frames: number): void {
    if (!this.line && frames === 0) return;
    this.line ??= this.createLine(frames);
    this.line.set(frames, this.rig.patch);
  }

  private createLine(frames: number): Line {
    const { builder, patch } = this.rig;
    const cells = builder.create(DelayLine, { gain: this.feed?.gain.address });
    const line = new Line(builder, cells, this.source, frames, !patch.isLive);
    patch.set(this.reader, line.output);
    if (this.feed) patch.set(this.feed.isDelayed, 1);
    this.rig.isProgramStale = true;
    return line;
  }
}
