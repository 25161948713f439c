/** Scenes in the show file. One holds as much or as little of a mix as it likes, but a list or an insert is given whole. */
import { z } from "zod";
import { LIMITS } from "../../params/limits.js";
import { chain, type Declarations } from "../../params/parameter.js";
import { quoted } from "../../util/errors.js";
import { plainName } from "../../util/names.js";
import { CONSOLE, DCA, MUTE_GROUP, SCENE, SECTIONS, SEND, TRACK } from "./declarations.js";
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

const track = z.object({
  ...optionalFields({ ...TRACK, inserts: chain("") }, chainSchema(0)),
  hpf: some(SECTIONS.hpf).optional(),
  gate: some(SECTIONS.gate).optional(),
  comp: some(SECTIONS.comp).optional(),
  to: byId(sendOf(some(SEND))),
});

const scene = z.object({
  name: sceneName,
  ...fields(SCENE),
  program: z.number().int().min(1).max(PROGRAMS).optional(),
  scope: patterns,
  ...optionalFields(CONSOLE),
  tracks: byId(track),
  dcas: byId(some(DCA)),
  muteGroups: byId(some(MUTE_GROUP)),
});

/** Never changed, only replaced, so that copies of a show can share it. */
export type Scene = Readonly<z.output<typeof scene>>;

export const scenesSchema = z.array(scene).prefault([]);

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
