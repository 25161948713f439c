import type { Cell, Located } from "../dsp/layout.js";
import { DelayLine, type Feed } from "../dsp/records.js";
import { type ProgramStep, type Rig, step } from "./rig.js";

/** A place where one channel may be delayed. It costs nothing until it first is: its reader hears the source itself. */
export class Delay {
  private line?: Located<typeof DelayLine>;
  private longestFrames = 0;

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
    return this.line ? [step(DelayLine, this.line)] : [];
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
    const { builder, heap, patch } = this.rig;
    const [output = 0] = builder.chunks(1);
    // Before the first block the past is silence, which an empty ring already holds.
    const startFrames = patch.isLive ? 0 : frames;
    const line = builder.create(DelayLine, {
      source: this.source,
      gain: this.feed?.gain.address,
      output,
      toFrames: startFrames,
      recordedFrames: startFrames,
    });
    builder.fitRing(line.ring, frames);
    builder.set(line.larger.memory, heap.read(line.ring.memory));
    this.longestFrames = frames;
    patch.set(this.reader, output);
    if (this.feed) patch.set(this.feed.isDelayed, 1);
    this.rig.isProgramStale = true;
    return line;
  }
}
