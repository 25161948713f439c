import { KERNELS } from "../dsp/catalogue.js";
import { locate } from "../dsp/layout.js";
import { Step } from "../dsp/records.js";
import { Builder } from "./builder.js";
import type { ProgramStep, Rig } from "./rig.js";

/** The list of steps that the audio thread runs. A new list points at the same states, so nothing is lost in a swap. */
export class Program {
  /** The newest last. */
  private readonly lists: Builder[] = [];

  constructor(private readonly rig: Rig) {}

  replace(steps: readonly ProgramStep[]): void {
    const { heap, patch } = this.rig;
    const memory = new Builder(heap);
    const list = memory.allocate((steps.length + 1) * Step.bytes);
    for (const [index, { kernel, address }] of steps.entries()) {
      const cells = locate(Step, list + index * Step.bytes);
      memory.set(cells.kernel, KERNELS.indexOf(kernel));
      memory.set(cells.state, address);
    }
    patch.force(heap.root.program, list);
    this.lists.push(memory);
  }

  /** No batch may be on its way. */
  tidy(): void {
    for (const memory of this.lists.splice(0, this.lists.length - 1)) memory.free();
  }
}
