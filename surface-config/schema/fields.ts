/** The kinds of value that a profile's keys take. */
import { z } from "zod";

export const MAX_STRIPS = 32;
/** Mackie Control has messages for only this many strips. */
export const MACKIE_STRIPS = 8;
export const TOP_7_BIT = 127;
export const TOP_14_BIT = 16_383;

export const integer = (min: number, max: number): z.ZodNumber => z.number().int().min(min).max(max);
export const dataByte = integer(0, TOP_7_BIT);
export const midiChannel = integer(1, 16);

/** A single value for all strips, or a list with a value for each strip. */
type OneOrList<T extends z.ZodType> = z.ZodUnion<[T, z.ZodArray<T>]>;
export const oneOrList = <T extends z.ZodType>(schema: T): OneOrList<T> => z.union([schema, z.array(schema)]);

/** An optional key of a control that holds a number. A single MIDI number counts up from strip to strip. */
export const numberKey = (about: string, schema: z.ZodNumber = dataByte): z.ZodOptional<OneOrList<z.ZodNumber>> =>
  oneOrList(schema).optional().describe(about);

/** Splits a template into its tokens: pairs of hex digits, and words. */
export const templateTokens = (template: string): string[] =>
  template
    .toLowerCase()
    .split(/[\s,]+/)
    .flatMap((token) => token.replace(/^0x/, "") || []);

/** The schema of a template: MIDI bytes in hex, with `words` as placeholders. */
export function template(...words: string[]): z.ZodString {
  return z
    .string()
    .max(2048, "this is longer than the limit of 2048 characters.")
    .superRefine((text, context) => {
      if (templateTokens(text).every((token) => /^[\da-f]{2}$/.test(token) || words.includes(token))) return;
      context.addIssue(`write bytes as pairs of hex digits, such as F0 7E, or one of the words ${words.join(", ")}.`);
    });
}

/** Returns `shape` with no defaults filled in, so that a file which extends another holds only what it changes. */
export function withoutDefaults(shape: z.ZodRawShape): Record<string, z.ZodType> {
  const bare = (field: z.core.$ZodType): z.ZodType =>
    field instanceof z.ZodDefault
      ? z.optional(field.unwrap()).meta({ description: field.description, default: field.def.defaultValue })
      : (field as z.ZodType);
  return Object.fromEntries(Object.entries(shape).map(([key, field]) => [key, bare(field)]));
}
