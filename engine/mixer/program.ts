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
    const { kernel: kernelCell, state: stateCell } = locate(Step, list);
    const { words } = this.context.heap;
    for (const [index, { kernel, address }] of steps.entries()) {
      words[(kernelCell.address + index * Step.bytes) / 4] = KERNELS.indexOf(kernel);
      words[(stateCell.address + index * Step.bytes) / 4] = address;
    }
    writer.force(this.pointer, list);
    if (this.memory) this.context.retire(this.memory);
    this.memory = memory;
  }

  free(): void {
    this.memory?.free();
  }
}
