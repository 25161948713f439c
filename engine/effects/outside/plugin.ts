/** What LADSPA plug-ins and the user's own have in common. */
import { CHUNK_FRAMES } from "../../dsp/records.js";
import { slug } from "../../files/slug.js";
import { DEFAULT_RATE_HZ } from "../../show/declarations.js";
import type { NumberSpec, SwitchSpec, Value } from "../../show/parameter.js";
import { clamp } from "../../show/value.js";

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
  readonly reportsLatency: boolean;
}

/** Memory that stays where it is. Each input and output is a chunk long. */
export interface Ports {
  readonly rateHz: number;
  readonly inputs: readonly Float32Array[];
  readonly outputs: readonly Float32Array[];
  readonly controls: Float32Array;
  readonly latency: Float32Array;
}

export interface OpenPlugin {
  run(frames: number): void;
  close?(): void;
}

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

export function controlValues({ controls }: Plugin, values: Readonly<Record<string, Value>>, rateHz: number): number[] {
  return controls.map(([key, { spec, followsRate }]) => {
    const value = Number(values[key] ?? spec.default);
    const scale = rateHz / DEFAULT_RATE_HZ;
    return followsRate && spec.kind === "number" ? clamp(value, spec.min * scale, spec.max * scale) : value;
  });
}

export const fixedFloats = (count: number): Float32Array => new Float32Array(new SharedArrayBuffer(4 * count));

/** For an instance that is not part of a mix. */
export function sparePorts({ inputs, outputs }: Plugin, values: readonly number[], rateHz: number): Ports {
  const chunks = (count: number): Float32Array[] => Array.from({ length: count }, () => fixedFloats(CHUNK_FRAMES));
  const controls = fixedFloats(values.length);
  controls.set(values);
  return { rateHz, inputs: chunks(inputs), outputs: chunks(outputs), controls, latency: fixedFloats(1) };
}
