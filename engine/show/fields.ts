/** Validators derived from parameter declarations. */
import { z } from "zod";
import { causeOf, UserError } from "../files/errors.js";
import { described } from "../files/issues.js";
import { type Declarations, parseValue, type Settings, type Spec, type Value } from "./parameter.js";
import { formatQuantity } from "./units.js";

/** A file is held to the range, where a controller is clamped to it: a wrong number in a file is a typing error. */
function readStrictly(spec: Spec, written: unknown): Value {
  if (typeof written === "object" || written === "") {
    throw new UserError(`expected a value such as ${spec.default}, but found ${described(written)}.`);
  }
  const value = parseValue(spec, String(written));
  if (spec.kind !== "number" || typeof value !== "number") return value;
  const show = (number: number): string => formatQuantity(number, spec.unit);
  if (value < spec.min || value > spec.max) {
    throw new UserError(
      `${show(value)} is outside the range, ${show(spec.min)} to ${show(spec.max)}. (${spec.about}.)`,
    );
  }
  if (spec.step && value % spec.step !== 0) {
    throw new UserError(`${show(value)} is not ${spec.step === 1 ? "a whole number" : `a multiple of ${spec.step}`}.`);
  }
  return value;
}

function field(spec: Declarations[string]): z.ZodType {
  if (spec.kind === "list") {
    const tooMany = `there are more than the limit of ${spec.max}.`;
    return z
      .array(z.object(fields(spec.item)))
      .max(spec.max, tooMany)
      .prefault([]);
  }
  const read = z.unknown().transform((written, context) => {
    try {
      return readStrictly(spec, written);
    } catch (error) {
      context.addIssue(causeOf(error));
      return z.NEVER;
    }
  });
  return read.default(spec.default);
}

export type Shape<D extends Declarations> = { [K in keyof D]: z.ZodType<Settings<D>[K]> };

export function fields<D extends Declarations>(declarations: D): Shape<D> {
  return Object.fromEntries(Object.entries(declarations).map(([key, spec]) => [key, field(spec)])) as Shape<D>;
}
