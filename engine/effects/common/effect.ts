/** The one shape of an insert. docs/architecture.md says how to add one. */

import type { Arena } from "../../dsp/memory/arena.js";
import type { Fields, Kernel, Layout, Located } from "../../dsp/memory/layout.js";
import type { Chain, EffectIo } from "../../dsp/memory/records.js";
import type { MemoryWriter } from "../../dsp/memory/writer.js";
import type { ActionSpec, Declarations, Insert, NumberSpec, Settings, Value } from "../../params/parameter.js";
import type { PluginInstance } from "../../plugins/instances.js";

export type EffectFields = Fields & { readonly io: typeof EffectIo };

/** A mono input on a stereo track is "mono to stereo". */
export const WIDTHS = ["mono", "mono to stereo", "stereo"] as const;
export type Width = (typeof WIDTHS)[number];

/** What an insert can know of the show around it. */
export interface EffectContext {
  readonly rateHz: number;
  readonly channels: number;
  tempoBpm(): number;
  /** In frames, without inserts that are left out of compensation. */
  latencyOf(chain: readonly Insert[]): number;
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

export interface Instance<S = object, F extends EffectFields = EffectFields> extends EffectContext {
  readonly state: Located<Kernel<F>>;
  /** Changes as the mix does. */
  readonly settings: S;
  readonly latencyFrames: number;
  /** Whether it starts in the middle of the sound. */
  readonly startsLive: boolean;
  /** The chunk that carries what its `key` names. */
  readonly key?: number;
  /** Lays out the inserts of one of its chains. They hear the chunk `dryInput` as `key: input`. */
  host(key: keyof S & string, cells: Located<typeof Chain>, dryInput: number): void;
  readonly address: string;
  readonly services: InsertServices;
}

export interface Running {
  /** To allocate at `io.history`. */
  readonly historyBytes?: number;
  /** How much signal it needs before it is first heard. */
  readonly warmUpFrames?: number;
  /** Called after `build`, and after every change to its track or the tempo. */
  update?(writer: MemoryWriter): void;
  /** False if the settings have changed in a way that only a new instance, crossfaded in, can make smooth. */
  canFollow?(): boolean;
  /** For an outside effect: whether it has changed by itself since the last call, and wants an `update`. */
  takeNews?(): boolean;
  /** While it is, the dry signal is heard, as in bypass. */
  isStandingAside?(): boolean;
}

type Preset<S> = { readonly [K in keyof S]?: S[K] extends unknown[] ? readonly object[] : Partial<S[K]> };

export interface Effect<D extends Declarations = Declarations, F extends EffectFields = EffectFields, S = object> {
  readonly type: string;
  readonly about: string;
  /** Those that it is of use on. Without this, all. */
  readonly widths?: readonly Width[];
  readonly parameters: D;
  /** Shows name these, so one that has been released keeps its sound. */
  readonly presets: Readonly<Record<string, Preset<S>>>;
  /** Addresses that tell what the settings come to. */
  readonly readouts?: Readonly<Record<string, { spec: NumberSpec; read(settings: S, around: EffectContext): number }>>;
  /** Changing one of these builds a new instance, which is crossfaded in. `update` handles the others. */
  readonly rebuiltBy?: readonly (keyof D & string)[];
  /** Addresses that do something. `update` is called after each. */
  readonly actions?: Readonly<Record<string, { spec: ActionSpec; run(settings: S): void }>>;
  /** Whether its sound is made by something that is not ours: a plug-in, or outboard gear. */
  readonly isOutside?: boolean;
  /** Whether it leaves by the interface's outputs `send`, and comes back by its inputs `return`. */
  readonly isOutboard?: boolean;
  readonly kernel: Kernel<F>;
  /** The records and whole-number constants that the kernel imports from "shared". */
  readonly shared: Readonly<Record<string, Layout | number>>;
  /** Sees all the inserts of its type in a show, before any is asked for its latency. */
  prepare?(inserts: readonly S[], rateHz: number): void;
  /** Without this, none. */
  latencyFrames?(settings: S, rateHz: number): number;
  /** What of its settings it cannot do, as a sentence. */
  caution?(settings: S, around: EffectContext): string | undefined;
  /** Lays out a new instance, off the audio thread. */
  build(instance: Instance<S, F>, arena: Arena): Running;
}

/** Gives the effect's own code its exact types. The mixer only passes on settings that the schema has checked. */
export function defineEffect<D extends Declarations, F extends EffectFields>(
  effect: Effect<D, F, Settings<D>>,
): Effect {
  return effect as unknown as Effect;
}
