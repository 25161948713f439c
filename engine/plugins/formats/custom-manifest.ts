/** Checks the manifest of a custom plug-in. Only the scanner loads this file, because zod is slow to load. */
import { parse } from "node:path";
import { z } from "zod";
import { quantity, toggle } from "../../params/parameter.js";
import { UNITS } from "../../params/units.js";
import { explainZodIssue } from "../../yaml/problems.js";
import { type Control, type Plugin, withKeys } from "../common/plugin.js";

const control = z.object({
  about: z.string().default(""),
  unit: z.enum(UNITS).default(""),
  min: z.number().default(0),
  max: z.number().default(1),
  default: z.union([z.number(), z.boolean()], "every control needs one: a number, or true or false for a switch."),
  step: z.number().positive().optional(),
});

const manifest = z.object({
  about: z.string().default(""),
  channels: z.literal([1, 2]).default(1),
  controls: z.record(z.string(), control).default({}),
});

function controlOf(name: string, { about, unit, min, max, step, default: initial }: z.output<typeof control>): Control {
  if (typeof initial === "boolean") return { name, spec: toggle(initial, about) };
  if (!(min < max && initial >= min && initial <= max)) {
    throw new Error(`controls.${name}: the default must lie between min and max`);
  }
  return { name, spec: quantity(unit, [min, max], initial, about, step ? { step } : {}) };
}

export function parseManifest(file: string, unchecked: unknown): Plugin {
  const { data, error } = manifest.safeParse(unchecked, { error: explainZodIssue });
  if (!data) throw new Error(error.issues.map(({ path, message }) => `${path.join(".")}: ${message}`).join(" "));
  const { about, channels } = data;
  const controls = withKeys(Object.entries(data.controls).map((entry) => controlOf(...entry)));
  const { name } = parse(file);
  return { formatId: "custom", name, about, file, index: 0, controls, inputs: channels, outputs: channels };
}
