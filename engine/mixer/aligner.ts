import type { Fir } from "../align/correction.js";
import type { Located } from "../dsp/layout.js";
import { Aligner as AlignerKernel, FIR_TAPS } from "../dsp/records.js";
import { LIMITS } from "../show/declarations.js";
import { msToFrames } from "../show/units.js";
import { type ProgramStep, type Rig, step } from "./rig.js";

/** The control side of aligner.as.ts. */
export class Aligner {
  readonly output: number;
  readonly step: ProgramStep;
  private readonly cells: Located<typeof AlignerKernel>;
  private sent = "";

  constructor(
    private readonly rig: Rig,
    source: number,
  ) {
    const { builder, rateHz } = rig;
    this.output = builder.chunks(1)[0] ?? 0;
    this.cells = builder.create(AlignerKernel, { source, output: this.output });
    builder.fitRing(this.cells.ring, msToFrames(2 * LIMITS.alignRangeMs, rateHz) + 2 * FIR_TAPS);
    this.step = step(AlignerKernel, this.cells);
  }

  set({ newestFrames, weights }: Fir): void {
    const wanted = [newestFrames, ...weights].join();
    if (wanted === this.sent) return;
    this.sent = wanted;
    const { patch } = this.rig;
    const fir = patch.isLive ? this.cells.wanted : this.cells.to;
    patch.force(fir.newestFrames, newestFrames);
    patch.force(fir.count, weights.length);
    for (const [tap, weight] of weights.entries()) {
      patch.force({ address: fir.weights.address + 4 * tap, isFloat: true }, weight);
    }
    patch.force(this.cells.isWantedNew, Number(patch.isLive));
  }
}
