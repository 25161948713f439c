/** The schema of an insert: its effect's keys on top of a preset's, a plug-in's controls, and hosted chains. */
import { z } from "zod";
import type { Effect } from "../../effects/common/effect.js";
import { chainKeys, EFFECTS, effectOf } from "../../effects/index.js";
import { LIMITS } from "../../params/limits.js";
import type { ControlsSpec, Insert, Value } from "../../params/parameter.js";
import { causeOf, quoted } from "../../util/errors.js";
import { slug } from "../../util/slug.js";
import { suggestion } from "../../util/suggest.js";
import { INSERT } from "./declarations.js";
import { fields, idSchema, readStrictly } from "./fields.js";
import { readPreset } from "./presets.js";

type Written = Record<string, unknown>;
type Controls = Record<string, Value>;

const isGroup = (value: unknown): value is object => typeof value === "object" && !!value && !Array.isArray(value);
const entriesOf = (group: object): [string, unknown][] => (group instanceof Map ? [...group] : Object.entries(group));

/** Keys that are written beside `preset` override the preset: a group key by key, and a list as a whole. */
function withPreset(written: unknown, context: z.RefinementCtx): unknown {
  if (!isGroup(written) || typeof Reflect.get(written, "preset") !== "string") return written;
  const { preset, ...own } = written as Written & { type: string; preset: string };
  try {
    const merged: Written = { ...readPreset(effectOf(own), preset, insertSchema(0)) };
    for (const [key, value] of Object.entries(own)) {
      const base = merged[key];
      merged[key] =
        isGroup(base) && isGroup(value) ? Object.fromEntries([...entriesOf(base), ...entriesOf(value)]) : value;
    }
    return merged;
  } catch (error) {
    context.addIssue({ code: "custom", path: ["preset"], message: causeOf(error) });
    return z.NEVER;
  }
}

const numberOrText = (written: unknown): Value => {
  const text = String(written);
  return text.trim() !== "" && Number.isFinite(Number(text)) ? Number(text) : text;
};

/** A control may be written with the plug-in's name for it, or with the slug in its address. */
function readControls(insert: Insert, key: string, spec: ControlsSpec, context: z.RefinementCtx): Controls {
  const written: Map<string, unknown> = Reflect.get(insert, key);
  const controls = spec.declare(insert);
  if (!controls) return Object.fromEntries([...written].map(([name, text]) => [slug(name), numberOrText(text)]));
  const declared = new Map(Object.entries(controls));
  const values = new Map([...declared].map(([name, control]): [string, Value] => [name, control.default]));
  for (const [name, text] of written) {
    const control = declared.get(slug(name));
    try {
      if (!control)
        throw new Error(`the plug-in has no ${quoted(name)}.${suggestion(slug(name), [...declared.keys()])}`);
      values.set(slug(name), readStrictly(control, text));
    } catch (error) {
      context.addIssue({ code: "custom", path: [key, name], message: causeOf(error) });
    }
  }
  return Object.fromEntries(values);
}

function withControls(insert: Insert, context: z.RefinementCtx): Insert {
  for (const [key, spec] of Object.entries(effectOf(insert).parameters)) {
    if (spec.kind === "controls") Reflect.set(insert, key, readControls(insert, key, spec, context));
  }
  return insert;
}

function effectSchema({ type, parameters }: Effect, hosted?: z.ZodType): z.ZodObject {
  const common = { type: z.literal(type), id: idSchema.default(type), preset: z.string().optional() };
  return z.object({ ...common, ...fields(INSERT), ...fields(parameters, hosted) });
}

const nonHostSchemas = new Map(
  EFFECTS.filter((effect) => chainKeys(effect).length === 0).map((effect) => [effect, effectSchema(effect)]),
);
const schemas = new Map<number, z.ZodType<Insert>>();

/** The schema of an insert that is nested inside this many hosts. */
export function insertSchema(hosts: number): z.ZodType<Insert> {
  const cached = schemas.get(hosts);
  if (cached) return cached;
  const tooDeep = `hosts are nested deeper than the limit of ${LIMITS.nestedHosts}.`;
  const hostSchema = (effect: Effect): z.ZodObject =>
    hosts < LIMITS.nestedHosts
      ? effectSchema(effect, chainSchema(hosts + 1))
      : effectSchema(effect, z.unknown().optional()).refine(() => false, tooDeep);
  const options = EFFECTS.map((effect) => nonHostSchemas.get(effect) ?? hostSchema(effect)) as [z.ZodObject];
  const error = `an insert is written like { type: ${EFFECTS[0]?.type} }.`;
  const anyEffect = z.discriminatedUnion("type", options, { error }) as z.ZodType as z.ZodType<Insert>;
  const schema = z.preprocess(withPreset, anyEffect.transform(withControls));
  schemas.set(hosts, schema);
  return schema;
}

export function chainSchema(hosts: number): z.ZodType<Insert[]> {
  return z
    .array(insertSchema(hosts))
    .max(LIMITS.inserts, `there are more than the limit of ${LIMITS.inserts} inserts.`)
    .superRefine((chain, context) => {
      for (const [index, { id }] of chain.entries()) {
        if (chain.findIndex((other) => other.id === id) === index) continue;
        context.addIssue({ code: "custom", path: [index], message: `two inserts are named "${id}". Give one an id.` });
      }
    })
    .prefault([]);
}
