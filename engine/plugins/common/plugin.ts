/** What LADSPA plug-ins and the user's own have in common. */

import { DEFAULT_RATE_HZ } from "../../params/limits.js";
import type { NumberSpec, SwitchSpec, Value } from "../../params/parameter.js";
import { clamp } from "../../params/value.js";
import { slug } from "../../util/slug.js";

export type PluginKind = "ladspa" | "custom";

export interface Control {
  /** As the plug-in has it. */
  readonly name: string;
  readonly spec: NumberSpec | SwitchSpec;
  /** Whether its range is a share of the sample rate. `spec` has it at the default rate. */
  readonly followsRate?: boolean;
}

/** Plain data, as it passes between processes and threads. */
export interface Plugin {
  readonly kind: PluginKind;
  readonly name: string;
  readonly about: string;
  readonly file: string;
  /** Its place in a file that holds several. */
  readonly index: number;
  readonly inputs: number;
  readonly outputs: number;
  /** In the plug-in's order, by their addresses. */
  readonly controls: readonly (readonly [key: string, control: Control])[];
}

/** Memory that stays where it is. Each input and output is a chunk long. */
export interface Ports {
  readonly rateHz: number;
  readonly inputs: readonly Float32Array[];
  readonly outputs: readonly Float32Array[];
  readonly controls: Float32Array;
  readonly latency: Float32Array;
}

/** Fills the outputs for this many frames. */
export type Run = (frames: number) => void;

/** Mono, mono to stereo, or stereo. */
export const fits = ({ inputs, outputs }: Plugin): boolean => inputs >= 1 && inputs <= outputs && outputs <= 2;

/** A name that comes twice, or has no letters, gets its place in the list. */
export function keyed(controls: readonly Control[]): Plugin["controls"] {
  const keys = controls.map(({ name }) => slug(name));
  return controls.map((control, index) => {
    const key = keys[index] ?? "";
    return [key !== "" && keys.indexOf(key) === index ? key : slug(`${key} ${index + 1}`), control];
  });
}

export const specsOf = ({ controls }: Plugin): Record<string, Control["spec"]> =>
  Object.fromEntries(controls.map(([key, { spec }]) => [key, spec]));

/** Always in range, although the plug-in may have changed since the values were set. */
export function controlValues({ controls }: Plugin, values: Readonly<Record<string, Value>>, rateHz: number): number[] {
  return controls.map(([key, { spec, followsRate }]) => {
    const value = Number.isNaN(Number(values[key])) ? Number(spec.default) : Number(values[key]);
    const scale = followsRate ? rateHz / DEFAULT_RATE_HZ : 1;
    return spec.kind === "number" ? clamp(value, spec.min * scale, spec.max * scale) : value;
  });
}

export const fixedFloats = (count: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * count));
