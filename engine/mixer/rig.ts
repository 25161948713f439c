import type { Cell, Kernel } from "../dsp/layout.js";
import type { Guest } from "../effects/outside/guests.js";
import type { Show } from "../show/track.js";
import type { Builder } from "./builder.js";
import type { Heap } from "./heap.js";
import type { Patch } from "./patch.js";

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

/** What every part of a mixer is built with. */
export interface Rig {
  readonly show: Show;
  readonly rateHz: number;
  readonly heap: Heap;
  /** For what lasts as long as the mixer. */
  readonly builder: Builder;
  /** A chunk that stays silent. */
  readonly silence: number;
  /** The outside plug-ins that the audio thread has to open. */
  readonly guests: Guest[];
  /** Becomes live once the mixer is built. */
  patch: Patch;
  /** Set by a part that has gained a step. */
  isProgramStale: boolean;
}

export const step = (kernel: Kernel, { address }: { readonly address: number }): ProgramStep => ({ kernel, address });
