/** Validators derived from parameter declarations. */
import { z } from "zod";
import { LIMITS } from "../../params/limits.js";
import type { ActionSpec, Declaration, Declarations, Settings, Spec, Value } from "../../params/parameter.js";
import { formatQuantity } from "../../params/units.js";
import { parseValue } from "../../params/value.js";
import { causeOf, UserError } from "../../util/errors.js";
import { described } from "../../yaml/problems.js";

export const id = z
  .string()
  .regex(/^[A-Za-z0-9_-]+$/, "an id holds only letters, digits, - and _. Free text goes in name.");

const channelRule = `channels are whole numbers from 1 to the limit of ${LIMITS.channels}.`;
const channel = z.coerce.number(channelRule).int(channelRule).min(1, channelRule).max(LIMITS.channels, channelRule);

/** One thing may stand for a list of it. */
export const listed = (written: unknown): unknown[] => (Array.isArray(written) ? written : [written]);

export const channels = z
  .preprocess(listed, z.array(channel).max(2, "there is one channel, or two for stereo."))
  .prefault([]);

export const outputChannels = channels.refine(
  ([left, right]) => left === undefined || left !== right,
  "left and right are the same output.",
);

/** A level alone is short for a send. */
export const sendOf = <T>(settings: z.ZodType<T>): z.ZodType<T> =>
  z.preprocess((written) => (typeof written === "string" ? { level: written } : written), settings);

/** Settings by track. One name, or a list of them, is short for their defaults. `rule` says so where it is neither. */
export function trackMap<T>(settings: z.ZodType<T>, rule: string): z.ZodType<Map<string, T>> {
  return z.preprocess(
    (written, context) => {
      if (written instanceof Map) return written;
      const names = listed(written);
      if (names.some((name) => typeof name !== "string")) context.addIssue(rule);
      else if (new Set(names).size < names.length) context.addIssue("a track is listed twice.");
      return new Map(names.map((name) => [name, {}]));
    },
    z.map(z.string(), settings),
  );
}

/** A file is held to the range, where a controller is clamped to it: a wrong number in a file is a typing error. */
export function readStrictly(spec: Exclude<Spec, ActionSpec>, written: unknown): Value {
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

function valueField(spec: Exclude<Spec, ActionSpec>): z.ZodType {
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

/** A preset's controls come as an object, and a file's as a map. */
const asMap = (written: unknown): unknown =>
  written?.constructor === Object ? new Map(Object.entries(written)) : written;

function field(spec: Declaration, hosted: z.ZodType): z.ZodType {
  switch (spec.kind) {
    case "list":
      return z
        .array(z.object(fields(spec.item)))
        .max(spec.max, `there are more than the limit of ${spec.max}.`)
        .prefault([...spec.default] as never);
    case "group":
      return z.object(fields(spec.item)).prefault({});
    case "chain":
      return hosted;
    case "name":
      return z.string().min(1, "expected text, but found nothing.");
    case "key":
      return z.string().optional();
    case "channels":
      return channels.refine(({ length }) => length > 0, `this is needed. (${spec.about}.)`);
    case "controls":
      return z.preprocess(asMap, z.map(z.string(), z.unknown())).prefault({});
    default:
      return valueField(spec);
  }
}

export type Shape<D extends Declarations> = { [K in keyof D]: z.ZodType<Settings<D>[K]> };

/** `hosted` reads a chain of inserts. */
export function fields<D extends Declarations>(declarations: D, hosted: z.ZodType = z.never()): Shape<D> {
  const shape = Object.entries(declarations).map(([key, spec]) => [key, field(spec, hosted)]);
  return Object.fromEntries(shape) as Shape<D>;
}

/** The same with no defaults: what is left out stays undefined. */
export function optionalFields<D extends Declarations>(
  declarations: D,
  hosted?: z.ZodType,
): { [K in keyof D]: z.ZodOptional<Shape<D>[K]> } {
  const bare = (schema: z.ZodType): z.core.SomeType =>
    schema instanceof z.ZodDefault || schema instanceof z.ZodPrefault ? schema.unwrap() : schema;
  const shape = Object.entries(fields(declarations, hosted)).map(([key, schema]) => [key, z.optional(bare(schema))]);
  return Object.fromEntries(shape);
}
