/** Brings together two shows that have each moved on from a third. */
import { z } from "zod";
import { GROUPS } from "../../features/index.js";
import { keysOf } from "../routing/graph.js";
import { SEND } from "../schema/declarations.js";
import { fields } from "../schema/fields.js";
import { insertSchema } from "../schema/inserts.js";
import type { Scene } from "../schema/scenes.js";
import { type Show, trackSchema } from "../schema/show.js";
import {
  containerOf,
  copyOf,
  type Entries,
  entriesOf,
  hasSameKeys,
  isContainer,
  isInsert,
  isNamedList,
  isSame,
  originsOf,
} from "./containers.js";

/** The keys of `first`, with each that only `second` has after the one that it follows there. */
function interleaved(first: Entries, second: Entries): string[] {
  const keys = [...first.keys()];
  let previous: string | undefined;
  for (const key of second.keys()) {
    if (!first.has(key)) keys.splice(previous === undefined ? 0 : keys.indexOf(previous) + 1, 0, key);
    previous = key;
  }
  return keys;
}

/** What stands for the origin of something that both sides have added, so that only what `theirs` spells out wins. */
function blankOf(theirs: object): unknown {
  if (isInsert(theirs)) {
    const needed = Object.entries(theirs).filter(([key]) => ["type", "id", "plugin", "send", "return"].includes(key));
    return insertSchema(0).safeParse(Object.fromEntries(needed)).data;
  }
  const candidates = [SEND, ...GROUPS.map(({ parameters }) => parameters)];
  const declarations = candidates.find((each) => Object.keys(each).every((key) => key in theirs));
  return "delayGroup" in theirs ? trackSchema.parse({}) : declarations && z.object(fields(declarations)).parse({});
}

/** Bands and lines. */
function mergedList(base: unknown[], ours: unknown[], theirs: unknown[]): unknown[] {
  const [ourOrigins, theirOrigins] = [originsOf(base, ours), originsOf(base, theirs)];
  const ourNew = ours.filter((_, index) => ourOrigins[index] === -1);
  const items = theirs.map((item, index) => {
    const origin = theirOrigins[index] ?? -1;
    return origin < 0 ? item : merged(base[origin], ours[ourOrigins.indexOf(origin)], item);
  });
  // What both have added is taken for the same.
  const theirNewCount = theirOrigins.filter((origin) => origin < 0).length;
  return [...items.filter((item) => item !== undefined), ...ourNew.slice(theirNewCount)];
}

function merged(origin: unknown, ours: unknown, theirs: unknown): unknown {
  if (isSame(origin, theirs)) return ours;
  if (!isContainer(ours) || !isContainer(theirs)) return theirs;
  const base = origin ?? blankOf(theirs);
  if (!isContainer(base)) return theirs;
  if (Array.isArray(base) && !isNamedList([base, ours, theirs].flat())) {
    return [base, theirs].flat().some(isContainer) ? mergedList(base, ours as unknown[], theirs as unknown[]) : theirs;
  }
  const [old, our, their] = [entriesOf(base), entriesOf(ours), entriesOf(theirs)];
  const keys = hasSameKeys(old, their) ? interleaved(our, their) : interleaved(their, our);
  const entries = keys.map((key) => [key, merged(old.get(key), our.get(key), their.get(key))] as const);
  return containerOf(theirs, new Map(entries.filter(([, value]) => value !== undefined)));
}

/** Gives the scenes of `show` the names that they have been given between `base` and `theirs`. */
function withRenames(show: Show, base: Show, theirs: Show): Show {
  const lacking = (a: Show, b: Show): Scene[] =>
    a.scenes.filter(({ name }) => !b.scenes.some((scene) => scene.name === name));
  const [gone, come] = [lacking(base, theirs), lacking(theirs, base)];
  const scenes = show.scenes.map((scene) => {
    const old = gone.find(({ name }) => name === scene.name);
    const heir = old && come.find((each) => isSame({ ...old, name: each.name }, each));
    return heir ? { ...scene, name: heir.name } : scene;
  });
  return { ...show, scenes };
}

/** Drops whatever refers to a track that is no longer there. Scenes keep theirs, in case it comes back. */
export function pruned(show: Show): Show {
  const prune = (byTrack: Map<string, unknown>): void => {
    for (const id of byTrack.keys()) if (!show.tracks.has(id)) byTrack.delete(id);
  };
  const ids = new Set([...show.tracks.keys()].map((id) => id.toLowerCase()));
  for (const track of show.tracks.values()) {
    prune(track.to);
    for (const { from, settings } of keysOf(track)) {
      if (!ids.has(from.toLowerCase())) Reflect.deleteProperty(settings, "key");
    }
  }
  for (const groups of [...GROUPS.map(({ name }) => show[name]), show.align])
    for (const { tracks } of groups.values()) prune(tracks);
  for (const [id, group] of show.align) {
    if (!group.tracks.has(group.reference ?? "")) delete group.reference;
    if (group.tracks.size < 2) show.align.delete(id);
  }
  return show;
}

/** A copy of `ours`, with every change that led from `base` to `theirs`. Where both have changed a thing, `theirs` wins. */
export const mergeShows = (base: Show, ours: Show, theirs: Show): Show =>
  pruned(copyOf(merged(withRenames(base, base, theirs), withRenames(ours, base, theirs), theirs) as Show));
