/** How a parameter is declared. The schema, the addresses, the surfaces and the manual all derive from this. */
import { quoted, UserError } from "../files/errors.js";
import { spelling, suggestion } from "../files/suggest.js";
import { parseSwitch } from "../files/switch.js";
import { parseQuantity, type Unit } from "./units.js";

export type Value = number | boolean | string;

export interface NumberSpec {
  readonly kind: "number";
  readonly about: string;
  readonly unit: Unit;
  readonly min: number;
  readonly max: number;
  readonly default: number;
  /** How a control's travel is spread over the range. */
  readonly taper: "linear" | "log" | "fader";
  /** Only multiples of this are allowed. */
  readonly step?: number;
}

export interface SwitchSpec {
  readonly kind: "switch";
  readonly about: string;
  readonly default: boolean;
}

export interface ChoiceSpec<T extends string = string> {
  readonly kind: "choice";
  readonly about: string;
  readonly options: readonly T[];
  readonly default: T;
}

export type Spec = NumberSpec | SwitchSpec | ChoiceSpec;

/** Up to `max` groups of parameters, addressed by their number from 1. */
export interface ListSpec<D extends Declarations = Declarations> {
  readonly kind: "list";
  readonly about: string;
  readonly item: D;
  readonly max: number;
}

export type Declarations = { readonly [key: string]: Spec | ListSpec };

export type Settings<D extends Declarations> = {
  -readonly [K in keyof D]: D[K] extends ListSpec<infer Item>
    ? Settings<Item>[]
    : D[K] extends Spec
      ? D[K]["default"]
      : never;
};

export function quantity(
  unit: Unit,
  [min, max]: readonly [number, number],
  initial: number,
  about: string,
  extra: Partial<Pick<NumberSpec, "taper" | "step">> = {},
): NumberSpec {
  return { kind: "number", about, unit, min, max, default: initial, taper: min > 0 ? "log" : "linear", ...extra };
}

export function toggle(initial: boolean, about: string): SwitchSpec {
  return { kind: "switch", about, default: initial };
}

export function choice<const T extends string>(
  options: readonly T[],
  initial: NoInfer<T>,
  about: string,
): ChoiceSpec<T> {
  return { kind: "choice", about, options, default: initial };
}

export function list<D extends Declarations>(item: D, max: number, about: string): ListSpec<D> {
  return { kind: "list", about, item, max };
}

export const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** Reads typed text as a value of the right kind. A number may still be out of range. */
export function parseValue(spec: Spec, text: string): Value {
  if (spec.kind === "number") return parseQuantity(text, spec.unit);
  const value = spec.kind === "switch" ? parseSwitch(text) : spelling(text.trim().replace(/[ _]/g, "-"), spec.options);
  if (value !== undefined) return value;
  if (spec.kind === "switch") throw new UserError(`${quoted(text)} is neither true nor false.`);
  throw new UserError(`${quoted(text)} is not a choice here.${suggestion(text, spec.options)}`);
}

/** What a parameter becomes when a controller sends it `value`: clamped, and with a choice also known by its index. */
export function coerce(spec: Spec, value: Value): Value {
  const read = typeof value === "string" ? parseValue(spec, value) : value;
  if (typeof read === "string") return read;
  if (spec.kind === "switch" && typeof read === "boolean") return read;
  if (typeof read === "boolean" || Number.isNaN(read)) throw new UserError(`${read} is not a number.`);
  if (spec.kind === "switch") return read >= 0.5;
  if (spec.kind === "choice") return spec.options[clamp(Math.round(read), 0, spec.options.length - 1)] ?? spec.default;
  return clamp(spec.step ? Math.round(read / spec.step) * spec.step : read, spec.min, spec.max);
}
