/** The schema of scenes. A scene may hold any part of the mix, but a list or an insert must be given whole. */
import { z } from "zod";
import { type FeaturesWith, STORED } from "../../features/index.js";
import { LIMITS } from "../../params/limits.js";
import { chain, type Declarations } from "../../params/parameter.js";
import { SECTION_PARAMETERS, type SectionName } from "../../sections/index.js";
import { quoted } from "../../util/errors.js";
import { comparableName } from "../../util/names.js";
import { mapRecord } from "../../util/records.js";
import { CONSOLE, SCENE, SEND, TRACK } from "./declarations.js";
import { asList, fields, optionalFields, sendSchema } from "./fields.js";
import { chainSchema } from "./inserts.js";

const MIDI_PROGRAMS = 128;

export const patternsSchema = z
  .preprocess(
    (written) => (written === "" ? [] : asList(written)),
    z.array(z.string().regex(/^\/\S*$/, "write an address, such as /tracks/vox or /tracks/*/fader.")),
  )
  .prefault([]);

export const sceneNameSchema = z
  .string()
  .trim()
  .min(1, "a scene needs a name.")
  .max(LIMITS.nameLength, `the name is longer than the limit of ${LIMITS.nameLength} characters.`)
  .regex(/^\P{Cc}*$/u, "a name cannot hold tabs, line breaks or other control characters.");

const partial = <D extends Declarations>(declarations: D) => z.object(optionalFields(declarations));
const byId = <T>(settings: z.ZodType<T>) => z.map(z.string(), settings).optional();

/** A scene may give part of a section, but a list of bands only as a whole. */
const sections = mapRecord(SECTION_PARAMETERS, (spec) =>
  spec.kind === "list" ? optionalFields({ spec }).spec : partial(spec.item).optional(),
) as { [Name in SectionName]: z.ZodOptional<z.ZodType<object>> };

const track = z.object({
  ...optionalFields(TRACK),
  ...sections,
  inserts: optionalFields({ inserts: chain("") }, chainSchema(0)).inserts,
  to: byId(sendSchema(partial(SEND))),
});

export const SCENE_FEATURES = STORED.filter(({ isInScenes }) => isInScenes);

const features = Object.fromEntries(
  SCENE_FEATURES.map(({ name, count, parameters }) => [
    name,
    count === "groups" ? byId(partial(parameters)) : partial(parameters).optional(),
  ]),
) as object as { [Name in FeaturesWith<{ stored: { isInScenes: true } }>]: z.ZodOptional<z.ZodType<object>> };

const scene = z.object({
  name: sceneNameSchema,
  ...fields(SCENE),
  program: z.number().int().min(1).max(MIDI_PROGRAMS).optional(),
  scope: patternsSchema,
  ...optionalFields(CONSOLE),
  tracks: byId(track),
  ...features,
});

/** A scene is replaced and never changed, so that copies of a show can share it. */
export type Scene = Readonly<z.output<typeof scene>>;

export const scenesSchema = z.array(scene).prefault([]);

/** The tracks and groups that a scene holds settings for. The show may no longer have them. */
export const idsInScene = (scene: Scene): { kind: string; id: string }[] =>
  Object.entries(scene).flatMap(([kind, byId]) =>
    byId instanceof Map ? [...byId.keys()].map((id) => ({ kind, id })) : [],
  );

/** The error if the scene at `index` repeats an earlier scene's name or program, or is one too many. */
export function sceneClash(scenes: readonly Scene[], index: number): string | undefined {
  const { name, program } = scenes[index] as Scene;
  const earlier = scenes.slice(0, index);
  if (index === LIMITS.scenes) return `there are more than the limit of ${LIMITS.scenes} scenes.`;
  if (earlier.some((other) => comparableName(other.name) === comparableName(name)))
    return `two scenes are named ${quoted(name)}.`;
  const owner = earlier.find((other) => program !== undefined && other.program === program);
  return owner && `program ${program} belongs to ${quoted(owner.name)} already.`;
}
