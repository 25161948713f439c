import type { Arena } from "../dsp/memory/arena.js";
import type { Located } from "../dsp/memory/layout.js";
import { Aligner as AlignerKernel, FIR_TAPS } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import { delayFir, type Fir } from "../estimator/correction.js";
import { LIMITS } from "../params/limits.js";
import { msToFrames } from "../params/units.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";

export const NO_CORRECTION = delayFir(0, false);

/** The control side of aligner.as.ts. */
export class Aligner {
  readonly output: number;
  readonly step: ProgramStep;
  private readonly cells: Located<typeof AlignerKernel>;
  private sent = "";

  /** With `startsLive` the aligner has no past audio, and corrects only once it has recorded enough. */
  constructor({ rateHz, directWriter }: MixerContext, memory: Arena, source: number, startsLive: boolean) {
    const longestFrames = msToFrames(2 * LIMITS.alignRangeMs, rateHz) + 2 * FIR_TAPS;
    this.output = memory.chunks(1)[0] ?? 0;
    const recordedFrames = startsLive ? 0 : longestFrames;
    this.cells = memory.create(AlignerKernel, { source, output: this.output, recordedFrames });
    memory.allocateRing(this.cells.ring, longestFrames);
    this.step = step(AlignerKernel, this.cells);
    this.set(NO_CORRECTION, directWriter);
  }

  set({ newestFrames, weights }: Fir, writer: MemoryWriter): void {
    const wanted = [newestFrames, ...weights].join();
    if (wanted === this.sent) return;
    this.sent = wanted;
    const fir = writer.isLive ? this.cells.wanted : this.cells.to;
    writer.force(fir.newestFrames, newestFrames);
    writer.force(fir.count, weights.length);
    for (const [tap, weight] of weights.entries()) {
      writer.force({ address: fir.weights.address + 4 * tap, isFloat: true }, weight);
    }
    writer.force(this.cells.isWantedNew, Number(writer.isLive));
  }
}
