/** The interface of a plug-in format, and what plug-ins of all formats have in common. */
import { DEFAULT_RATE_HZ } from "../../params/limits.js";
import type { NumberSpec, SwitchSpec, Value } from "../../params/parameter.js";
import { clamp } from "../../params/value.js";
import { slug } from "../../util/slug.js";

export type Open<T> = (plugin: Plugin, ports: Ports) => T;

/** A plug-in format. `Handle` is what its `preload` posts to the audio thread. */
export interface PluginFormat<Handle = unknown> {
  /** The `type` of its inserts in a show. */
  readonly id: string;
  /** The descriptions of the insert, and of its `plugin` key. */
  readonly about: { readonly insert: string; readonly plugin: string };
  readonly presets: Readonly<Record<string, PluginSettings>>;
  readonly filePattern: RegExp;
  /** Whether each file holds one plug-in with the file's name, so that finding it needs no other file. */
  readonly isNamedAfterFile: boolean;
  /** Whether the user edits the files. They are then listed first, and are read again after a restart. */
  readonly isEditable: boolean;
  /** Whether V8 runs the code, which then needs a warm-up and may fail after a call has returned. */
  readonly isScript: boolean;
  /** The folders to search, in order. */
  folders(): string[];
  /** Lists the plug-ins in a file. Runs in the scanner process, so it may throw, crash or hang. */
  describe(file: string): Plugin[] | Promise<Plugin[]>;
  /** Opens a plug-in to run on the calling thread. */
  readonly open: Open<RunFrames>;
  /** `open` in two steps, of which the control thread does the first; `undefined` if the format cannot do that. */
  readonly preload: { instantiate: Open<Handle>; attach(handle: Handle): RunFrames } | undefined;
}

export interface PluginSettings {
  readonly plugin: string;
  readonly controls: Readonly<Record<string, Value>>;
}

export interface Control {
  /** The plug-in's own name for the control. */
  readonly name: string;
  readonly spec: NumberSpec | SwitchSpec;
  /** Whether the range scales with the sample rate. `spec` has the range at the default rate. */
  readonly followsRate?: boolean;
}

/** Describes a plug-in. It must stay plain data, as it passes between processes and threads. */
export interface Plugin {
  readonly formatId: string;
  readonly name: string;
  readonly about: string;
  readonly file: string;
  /** The plug-in's index in its file, which may hold several. */
  readonly index: number;
  readonly inputs: number;
  readonly outputs: number;
  /** The controls in the plug-in's order, each with its key in a show and in addresses. */
  readonly controls: readonly (readonly [key: string, control: Control])[];
}

/** A plug-in's buffers, which never move. Each input and output is a chunk long. */
export interface Ports {
  readonly rateHz: number;
  readonly inputs: readonly Float32Array[];
  readonly outputs: readonly Float32Array[];
  readonly controls: Float32Array;
  readonly latency: Float32Array;
}

/** Fills the outputs for this many frames. */
export type RunFrames = (frames: number) => void;

/** Whether the plug-in is mono, mono to stereo, or stereo. */
export const fitsTrack = ({ inputs, outputs }: Plugin): boolean => inputs >= 1 && inputs <= outputs && outputs <= 2;

/** Makes a key from each name. A key that is empty or already taken gets the control's number added. */
export function withKeys(controls: readonly Control[]): Plugin["controls"] {
  const keys = controls.map(({ name }) => slug(name));
  return controls.map((control, index) => {
    const key = keys[index] ?? "";
    return [key !== "" && keys.indexOf(key) === index ? key : slug(`${key} ${index + 1}`), control];
  });
}

export const controlSpecsOf = ({ controls }: Plugin): Record<string, Control["spec"]> =>
  Object.fromEntries(controls.map(([key, { spec }]) => [key, spec]));

/** The controls' values, clamped to their ranges: the plug-in may have changed since they were set. */
export function controlValues({ controls }: Plugin, values: Readonly<Record<string, Value>>, rateHz: number): number[] {
  return controls.map(([key, { spec, followsRate }]) => {
    const value = Number.isNaN(Number(values[key])) ? Number(spec.default) : Number(values[key]);
    const scale = followsRate ? rateHz / DEFAULT_RATE_HZ : 1;
    return spec.kind === "number" ? clamp(value, spec.min * scale, spec.max * scale) : value;
  });
}

/** Floats that never move, so that native code can keep a pointer to them. */
export const fixedFloats = (count: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * count));
