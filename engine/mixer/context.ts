import type { Arena } from "../dsp/memory/arena.js";
import type { Heap } from "../dsp/memory/heap.js";
import type { Cell, Kernel } from "../dsp/memory/layout.js";
import type { MemoryWriter } from "../dsp/memory/writer.js";
import type { Value } from "../params/parameter.js";
import type { PluginInstance } from "../plugins/instances.js";
import type { Show } from "../show/routing/tracks.js";

/** One call of a kernel in the program that runs for each chunk. */
export interface ProgramStep {
  readonly kernel: Kernel;
  readonly address: number;
}

/** A processor's count of the times that it met a sample which was not sound. */
export interface FaultCounter {
  readonly name: string;
  readonly cell: Cell;
}

/** What an insert may ask of the mixer. Addresses are whole ones. */
export interface InsertServices {
  /** Has the audio thread open a plug-in, and returns its index for `runPlugin`. */
  addPlugin(guest: PluginInstance): number;
  /** The chunk that carries an input of the interface, whatever is being played. */
  returnOf(input: number): number;
  /** The chunk that leaves by an output. */
  sendOf(output: number): number;
  set(address: string, value: Value): void;
  note(message: string): void;
}

/** What every part of a mixer is built with. */
export interface MixerContext {
  readonly show: Show;
  readonly rateHz: number;
  readonly heap: Heap;
  /** For what lasts as long as the mixer. */
  readonly arena: Arena;
  /** A chunk that stays silent. */
  readonly silence: number;
  readonly services: InsertServices;
  /** Becomes live once the mixer is built. */
  writer: MemoryWriter;
  /** For what the audio thread cannot see yet. */
  readonly directWriter: MemoryWriter;
  /** Frees something once the audio thread has taken the change that puts it out of use. */
  retire(memory: { free(): void }): void;
  /** Set by a part that has gained or lost a step. */
  isProgramStale: boolean;
}

export const step = (kernel: Kernel, { address }: { readonly address: number }): ProgramStep => ({ kernel, address });
