/** From what is typed or sent, to a parameter's value. */
import { quoted, UserError } from "../util/errors.js";
import { spelling, suggestion } from "../util/suggest.js";
import { parseSwitch } from "../util/switch.js";
import { type ActionSpec, isReadout, type NumberSpec, type Spec, type Value } from "./parameter.js";
import { parseQuantity } from "./units.js";

export const clamp = (value: number, min: number, max: number): number => Math.min(Math.max(value, min), max);

/** An amount may be switched, as `pingpong: true` is. */
const isAmount = ({ unit, min, max }: NumberSpec): boolean => unit === "" && min === 0 && max === 1;

function parseNumber(spec: NumberSpec, text: string): number {
  const isOn = /\d/.test(text) ? undefined : parseSwitch(text);
  if (isOn === false && spec.off !== undefined) return spec.off;
  return isOn !== undefined && isAmount(spec) ? Number(isOn) : parseQuantity(text, spec.unit);
}

/** Reads typed text as a value of the right kind. A number may still be out of range. */
export function parseValue(spec: Exclude<Spec, ActionSpec>, text: string): Value {
  if (spec.kind === "number") return parseNumber(spec, text);
  const value = spec.kind === "switch" ? parseSwitch(text) : spelling(text.trim().replace(/[ _]/g, "-"), spec.options);
  if (value !== undefined) return value;
  if (spec.kind === "switch") throw new UserError(`${quoted(text)} is neither true nor false.`);
  throw new UserError(`${quoted(text)} is not a choice here.${suggestion(text, spec.options)}`);
}

/** The name, or else whether to act: a button also sends its release. */
function coerceAction({ takes, takesNumber }: ActionSpec, value: Value): Value {
  const text = String(value).trim();
  if (takes === undefined) return parseSwitch(text) !== false;
  const isOfKind = typeof value === "string" || (takesNumber && Number.isFinite(value));
  if (text === "" || !isOfKind) throw new UserError(`this needs ${takes}${takesNumber ? "" : ", as text"}.`);
  return text;
}

/** What a parameter becomes when a controller sends it `value`: clamped, and with a choice also known by its index. */
export function coerce(spec: Spec, value: Value): Value {
  if (spec.kind === "action") return coerceAction(spec, value);
  if (isReadout(spec)) throw new UserError("this can be read, but not set.");
  const read = typeof value === "string" ? parseValue(spec, value) : value;
  if (typeof read === "string") return read;
  if (typeof read === "boolean" && spec.kind === "switch") return read;
  if (typeof read === "boolean" && spec.kind === "number" && isAmount(spec)) return Number(read);
  if (typeof read === "boolean" || Number.isNaN(read)) throw new UserError(`${read} is not a number.`);
  if (spec.kind === "switch") return read >= 0.5;
  if (spec.kind === "choice") return spec.options[clamp(Math.round(read), 0, spec.options.length - 1)] ?? spec.default;
  return clamp(spec.step ? Math.round(read / spec.step) * spec.step : read, spec.min, spec.max);
}
