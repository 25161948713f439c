/** A three-way merge of two shows that were both changed from a common base. */
import { z } from "zod";
import { GROUPS } from "../../features/index.js";
import { SEND } from "../schema/declarations.js";
import { fields } from "../schema/fields.js";
import { insertSchema } from "../schema/inserts.js";
import { packScene, type Scene, type UnpackedScene, unpackScene } from "../schema/scenes.js";
import { type Show, trackSchema } from "../schema/show.js";
import { withoutReferences } from "./draft.js";
import {
  containerLike,
  copyShow,
  entriesOf,
  hasSameKeys,
  interleaveKeys,
  isContainer,
  isInsert,
  isNamedList,
  isPackedScene,
  isSame,
  originIndexes,
} from "./plain-data.js";

/** The base for an item that both sides added: its defaults, so that `theirs` wins only where it differs from them. */
function defaultsFor(theirs: object): unknown {
  if (isInsert(theirs)) {
    const needed = Object.entries(theirs).filter(([key]) => ["type", "id", "plugin", "send", "return"].includes(key));
    return insertSchema(0).safeParse(Object.fromEntries(needed)).data;
  }
  const candidates = [SEND, ...GROUPS.map(({ parameters }) => parameters)];
  const declarations = candidates.find((each) => Object.keys(each).every((key) => key in theirs));
  return "delayGroup" in theirs ? trackSchema.parse({}) : declarations && z.object(fields(declarations)).parse({});
}

/** Merges a list whose items have no names, such as bands or delay lines. */
function mergeList(base: unknown[], ours: unknown[], theirs: unknown[]): unknown[] {
  const [ourOrigins, theirOrigins] = [originIndexes(base, ours), originIndexes(base, theirs)];
  const ourNew = ours.filter((_, index) => ourOrigins[index] === -1);
  const items = theirs.map((item, index) => {
    const origin = theirOrigins[index] ?? -1;
    return origin < 0 ? item : merge(base[origin], ours[ourOrigins.indexOf(origin)], item);
  });
  // Items that both sides added are taken to be the same items.
  const theirNewCount = theirOrigins.filter((origin) => origin < 0).length;
  return [...items.filter((item) => item !== undefined), ...ourNew.slice(theirNewCount)];
}

function merge(origin: unknown, ours: unknown, theirs: unknown): unknown {
  if (isSame(origin, theirs)) return ours;
  if (!isContainer(ours) || !isContainer(theirs)) return theirs;
  const base = origin ?? defaultsFor(theirs);
  if (!isContainer(base)) return theirs;
  if (isPackedScene(base)) {
    if (isSame(base, ours)) return theirs;
    const [old, our, their] = ([base, ours, theirs] as Scene[]).map(unpackScene);
    return packScene(merge(old, our, their) as UnpackedScene);
  }
  if (Array.isArray(base) && !isNamedList([base, ours, theirs].flat())) {
    return [base, theirs].flat().some(isContainer) ? mergeList(base, ours as unknown[], theirs as unknown[]) : theirs;
  }
  const [old, our, their] = [entriesOf(base), entriesOf(ours), entriesOf(theirs)];
  const keys = hasSameKeys(old, their) ? interleaveKeys(our, their) : interleaveKeys(their, our);
  const entries = keys.map((key) => [key, merge(old.get(key), our.get(key), their.get(key))] as const);
  return containerLike(theirs, new Map(entries.filter(([, value]) => value !== undefined)));
}

/** Renames the scenes of `show` in the way that they were renamed between `base` and `theirs`. */
function withRenames(show: Show, base: Show, theirs: Show): Show {
  const onlyIn = (a: Show, b: Show): Scene[] => {
    const names = new Set(b.scenes.map(({ name }) => name));
    return a.scenes.filter(({ name }) => !names.has(name));
  };
  const [removed, added] = [onlyIn(base, theirs), onlyIn(theirs, base)];
  const scenes = show.scenes.map((scene) => {
    const old = removed.find(({ name }) => name === scene.name);
    const renamed = old && added.find((each) => isSame({ ...old, name: each.name }, each));
    return renamed ? { ...scene, name: renamed.name } : scene;
  });
  return { ...show, scenes };
}

/** A copy of `ours`, with every change that led from `base` to `theirs`. In a conflict, `theirs` wins. */
export const mergeShows = (base: Show, ours: Show, theirs: Show): Show =>
  copyShow(withoutReferences(merge(withRenames(base, base, theirs), withRenames(ours, base, theirs), theirs) as Show));
