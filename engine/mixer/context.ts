import type { Builder } from "../dsp/memory/arena.js";
import type { Heap } from "../dsp/memory/heap.js";
import type { Cell, Kernel } from "../dsp/memory/layout.js";
import type { Patch } from "../dsp/memory/writer.js";
import type { Value } from "../params/parameter.js";
import type { Guest } from "../plugins/instances.js";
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
export interface Services {
  /** Has the audio thread open a plug-in, and returns its index for `runGuest`. */
  invite(guest: Guest): number;
  /** The chunk that carries an input of the interface, whatever is being played. */
  returnOf(input: number): number;
  /** The chunk that leaves by an output. */
  sendOf(output: number): number;
  set(address: string, value: Value): void;
  note(message: string): void;
}

/** What every part of a mixer is built with. */
export interface Rig {
  readonly show: Show;
  readonly rateHz: number;
  readonly heap: Heap;
  /** For what lasts as long as the mixer. */
  readonly builder: Builder;
  /** A chunk that stays silent. */
  readonly silence: number;
  readonly services: Services;
  /** Becomes live once the mixer is built. */
  patch: Patch;
  /** For what the audio thread cannot see yet. */
  readonly unheard: Patch;
  /** Frees something once the audio thread has taken the change that puts it out of use. */
  retire(memory: { free(): void }): void;
  /** Set by a part that has gained or lost a step. */
  isProgramStale: boolean;
}

export const step = (kernel: Kernel, { address }: { readonly address: number }): ProgramStep => ({ kernel, address });
