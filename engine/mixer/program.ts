import { Builder } from "../dsp/memory/arena.js";
import { type Cell, locate } from "../dsp/memory/layout.js";
import { Step } from "../dsp/memory/records.js";
import type { Patch } from "../dsp/memory/writer.js";
import { KERNELS } from "../effects/kernel-list.js";
import type { ProgramStep, Rig } from "./context.js";

/** A list of steps that the audio thread runs. A new list points at the same states, so nothing is lost in a swap. */
export class Program {
  private memory?: Builder;

  constructor(
    private readonly rig: Rig,
    private readonly pointer: Cell,
  ) {}

  replace(steps: readonly ProgramStep[], patch: Patch): void {
    const memory = new Builder(this.rig.heap);
    const list = memory.allocate((steps.length + 1) * Step.bytes);
    for (const [index, { kernel, address }] of steps.entries()) {
      const cells = locate(Step, list + index * Step.bytes);
      memory.set(cells.kernel, KERNELS.indexOf(kernel));
      memory.set(cells.state, address);
    }
    patch.force(this.pointer, list);
    if (this.memory) this.rig.retire(this.memory);
    this.memory = memory;
  }

  free(): void {
    this.memory?.free();
  }
}
