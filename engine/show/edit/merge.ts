/** Brings together two shows that have each moved on from a third. */
import { keysOf } from "../../graph/routing.js";
import type { Show } from "../track.js";
import { containerOf, copyOf, type Entries, entriesOf, hasSameKeys, isContainer, isNamedList, isSame } from "./data.js";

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

function merged(base: unknown, ours: unknown, theirs: unknown): unknown {
  if (isSame(base, theirs)) return ours;
  if (!isContainer(base) || !isContainer(ours) || !isContainer(theirs)) return theirs;
  const [old, our, their] = [entriesOf(base), entriesOf(ours), entriesOf(theirs)];
  // Once a band has come or gone, or a pair has become one channel, places no longer say which is which.
  const isByPlace = Array.isArray(base) && !isNamedList([base, ours, theirs].flat());
  if (isByPlace && (old.size !== their.size || old.size !== our.size)) return theirs;
  const keys = hasSameKeys(old, their) ? interleaved(our, their) : interleaved(their, our);
  const entries = keys.map((key) => [key, merged(old.get(key), our.get(key), their.get(key))] as const);
  return containerOf(theirs, new Map(entries.filter(([, value]) => value !== undefined)));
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
  for (const { tracks } of [...show.dcas.values(), ...show.muteGroups.values(), ...show.align.values()]) prune(tracks);
  for (const [id, group] of show.align) {
    if (!group.tracks.has(group.reference ?? "")) delete group.reference;
    if (group.tracks.size < 2) show.align.delete(id);
  }
  return show;
}

/** A copy of `ours`, with every change that led from `base` to `theirs`. Where both have changed a thing, `theirs` wins. */
export const mergeShows = (base: Show, ours: Show, theirs: Show): Show =>
  pruned(copyOf(merged(base, ours, theirs) as Show));
