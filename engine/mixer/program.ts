import { Arena } from "../dsp/memory/arena.js";
import { type Cell, locate } from "../dsp/memory/layout.js";
import { Step } from "../dsp/memory/records.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import { KERNELS } from "../effects/kernel-list.js";
import type { MixerContext, ProgramStep } from "./context.js";

/** A list of steps that the audio thread runs. A new list points at the same states, so nothing is lost in a swap. */
export class Program {
  private memory?: Arena;

  constructor(
    private readonly context: MixerContext,
    private readonly pointer: Cell,
  ) {}

  replace(steps: readonly ProgramStep[], writer: MemoryWriter): void {
    const memory = new Arena(this.context.heap);
    const list = memory.allocate((steps.length + 1) * Step.bytes);
    for (const [index, { kernel, address }] of steps.entries()) {
      const cells = locate(Step, list + index * Step.bytes);
      memory.set(cells.kernel, KERNELS.indexOf(kernel));
      memory.set(cells.state, address);
    }
    writer.force(this.pointer, list);
    if (this.memory) this.context.retire(this.memory);
    this.memory = memory;
  }

  free(): void {
    this.memory?.free();
  }
}
