/** Scenes in the show file. One holds as much or as little of a mix as it likes, but a list or an insert is given whole. */
import { z } from "zod";
import { type FeaturesWith, STORED } from "../../features/index.js";
import { LIMITS } from "../../params/limits.js";
import { chain, type Declarations } from "../../params/parameter.js";
import { SECTION_PARAMETERS, type SectionName } from "../../sections/index.js";
import { quoted } from "../../util/errors.js";
import { plainName } from "../../util/names.js";
import { mapRecord } from "../../util/records.js";
import { CONSOLE, SCENE, SEND, TRACK } from "./declarations.js";
import { fields, listed, optionalFields, sendOf } from "./fields.js";
import { chainSchema } from "./inserts.js";

const PROGRAMS = 128;

export const patterns = z
  .preprocess(
    (written) => (written === "" ? [] : listed(written)),
    z.array(z.string().regex(/^\/\S*$/, "write an address, such as /tracks/vox or /tracks/*/fader.")),
  )
  .prefault([]);

export const sceneName = z
  .string()
  .trim()
  .min(1, "a scene needs a name.")
  .max(LIMITS.nameLength, `the name is longer than the limit of ${LIMITS.nameLength} characters.`)
  .regex(/^\P{Cc}*$/u, "a name cannot hold tabs, line breaks or other control characters.");

const some = <D extends Declarations>(declarations: D) => z.object(optionalFields(declarations));
const byId = <T>(settings: z.ZodType<T>) => z.map(z.string(), settings).optional();

/** A scene may give part of a section, but a list of bands only as a whole. */
const sections = mapRecord(SECTION_PARAMETERS, (spec) =>
  spec.kind === "list" ? optionalFields({ spec }).spec : some(spec.item).optional(),
) as { [Name in SectionName]: z.ZodOptional<z.ZodType<object>> };

const track = z.object({
  ...optionalFields(TRACK),
  ...sections,
  inserts: optionalFields({ inserts: chain("") }, chainSchema(0)).inserts,
  to: byId(sendOf(some(SEND))),
});

export const SCENE_FEATURES = STORED.filter(({ isInScenes }) => isInScenes);

const features = Object.fromEntries(
  SCENE_FEATURES.map(({ name, count, parameters }) => [
    name,
    count === "groups" ? byId(some(parameters)) : some(parameters).optional(),
  ]),
) as object as { [Name in FeaturesWith<{ stored: { isInScenes: true } }>]: z.ZodOptional<z.ZodType<object>> };

const scene = z.object({
  name: sceneName,
  ...fields(SCENE),
  program: z.number().int().min(1).max(PROGRAMS).optional(),
  scope: patterns,
  ...optionalFields(CONSOLE),
  tracks: byId(track),
  ...features,
});

/** Never changed, only replaced, so that copies of a show can share it. */
export type Scene = Readonly<z.output<typeof scene>>;

export const scenesSchema = z.array(scene).prefault([]);

/** The tracks and groups that a scene holds settings for. The show may no longer have them. */
export const idsIn = (scene: Scene): { kind: string; id: string }[] =>
  Object.entries(scene).flatMap(([kind, byId]) =>
    byId instanceof Map ? [...byId.keys()].map((id) => ({ kind, id })) : [],
  );

/** What is wrong with the scene at `index`, given those before it. */
export function clashOf(scenes: readonly Scene[], index: number): string | undefined {
  const { name, program } = scenes[index] as Scene;
  const earlier = scenes.slice(0, index);
  if (index === LIMITS.scenes) return `there are more than the limit of ${LIMITS.scenes} scenes.`;
  if (earlier.some((other) => plainName(other.name) === plainName(name)))
    return `two scenes are named ${quoted(name)}.`;
  const rival = earlier.find((other) => program !== undefined && other.program === program);
  return rival && `program ${program} belongs to ${quoted(rival.name)} already.`;
}
