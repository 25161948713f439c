/** The one shape of an insert. docs/architecture.md says how to add one. */
import type { Fields, Kernel, Layout, Located } from "../dsp/layout.js";
import type { EffectIo } from "../dsp/records.js";
import type { Builder } from "../mixer/builder.js";
import type { Patch } from "../mixer/patch.js";
import type { Declarations, Settings } from "../show/parameter.js";

export type EffectFields = Fields & { readonly io: typeof EffectIo };

export interface Instance<S = object, F extends EffectFields = EffectFields> {
  readonly state: Located<Kernel<F>>;
  readonly settings: S;
  readonly rateHz: number;
  readonly channels: number;
  readonly latencyFrames: number;
}

export interface Effect<D extends Declarations = Declarations, F extends EffectFields = EffectFields, S = object> {
  readonly type: string;
  readonly about: string;
  readonly parameters: D;
  /** Changing one of these builds a new instance, which is crossfaded in. `update` handles the others. */
  readonly rebuiltBy: readonly (keyof D & string)[];
  readonly kernel: Kernel<F>;
  /** The records and whole-number constants that the kernel imports from "shared". */
  readonly shared: Readonly<Record<string, Layout | number>>;
  latencyFrames(settings: S, rateHz: number): number;
  /**
   * Lays out a new instance, off the audio thread. `historyBytes` are allocated for it at `io.history`, and it is
   * first heard after `warmUpFrames` of signal.
   */
  build(instance: Instance<S, F>, builder: Builder): { historyBytes: number; warmUpFrames: number };
  /** Called after `build`, and after every change. */
  update?(instance: Instance<S, F>, patch: Patch): void;
}

/** Gives the effect's own code its exact types. The mixer only passes on settings that the schema has checked. */
export function defineEffect<D extends Declarations, F extends EffectFields>(
  effect: Effect<D, F, Settings<D>>,
): Effect {
  return effect as unknown as Effect;
}
