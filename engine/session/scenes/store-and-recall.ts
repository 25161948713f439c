/** What a scene takes from a show, and gives back. Patching, names, alignment and the cue are no part of it. */
import { effectOf } from "../../effects/index.js";
import { SECTION_PARAMETERS } from "../../sections/index.js";
import { copyOf, eachOf, entriesOf, isContainer, isInsert } from "../../show/data/containers.js";
import { pruned } from "../../show/data/merge.js";
import { CONSOLE, SEND, TRACK } from "../../show/schema/declarations.js";
import { SCENE_FEATURES, type Scene } from "../../show/schema/scenes.js";
import type { Show } from "../../show/schema/show.js";
import { mapRecord } from "../../util/records.js";
import { spelling } from "../../util/suggest.js";

const picked = <D extends object, S extends Record<keyof D, unknown>>(declarations: D, settings: S): Pick<S, keyof D> =>
  Object.fromEntries(Object.keys(declarations).map((key) => [key, Reflect.get(settings, key)])) as Pick<S, keyof D>;

const pickedFeature = ({ count, parameters }: (typeof SCENE_FEATURES)[number], settings: object): object =>
  count === "one"
    ? picked(parameters, settings as never)
    : eachOf(settings as Map<string, never>, (group) => picked(parameters, group));

export const mixOf = (show: Show): Partial<Scene> =>
  structuredClone({
    ...picked(CONSOLE, show),
    tracks: eachOf(show.tracks, (track) => ({
      ...picked(TRACK, track),
      ...mapRecord(SECTION_PARAMETERS, (spec, name) =>
        spec.kind === "list" ? track[name] : picked(spec.item, track[name] as never),
      ),
      inserts: track.inserts,
      to: eachOf(track.to, (send) => picked(SEND, send)),
    })),
    ...Object.fromEntries(SCENE_FEATURES.map((stored) => [stored.name, pickedFeature(stored, show[stored.name])])),
  });

/** What belongs to an insert's place, and so stays. Outboard gear's round trip is a fact of the rig. */
function isOfPlace(holder: object, key: string, isHosted: boolean): boolean {
  if (!isInsert(holder)) return false;
  if (effectOf(holder).isOutboard) return key !== "bypass";
  return key === "compensate" || (key === "key" && !isHosted);
}

/**
 * What the show would be after a recall, and the addresses that this gives a value. Tracks, sends and a track's own
 * inserts neither come nor go. Bands, lines and hosted inserts do, where the recall reaches their whole list.
 */
export function recalled(
  show: Show,
  scene: Scene,
  reaches: (address: string) => boolean,
): { next: Show; addresses: Set<string> } {
  const addresses = new Set<string>();

  const overlayList = (list: unknown[], stored: unknown[], address: string): void => {
    const present = entriesOf(list);
    const items = [...entriesOf(stored)].map(([key, item]) => {
      const kept = present.get(key);
      if (isContainer(kept)) overlay(kept, item as object, `${address}/${isInsert(kept) ? kept.id : key}`);
      return kept ?? structuredClone(item);
    });
    if (!/^\/tracks\/[^/]+\/inserts$/.test(address) && reaches(address)) list.splice(0, list.length, ...items);
  };

  const overlay = (holder: object, stored: object, prefix: string): void => {
    const present = entriesOf(holder);
    const isHosted = isInsert(holder) && prefix.split("/").length > "/tracks/ID/inserts/ID".split("/").length;
    if (isHosted && reaches(prefix)) Reflect.set(holder, "key", Reflect.get(stored, "key"));
    for (const [written, value] of entriesOf(stored)) {
      const key = present.has(written) ? written : spelling(written, [...present.keys()]);
      if (key === undefined || isOfPlace(holder, key, isHosted)) continue;
      const [address, old] = [`${prefix}/${key}`, present.get(key)];
      if (Array.isArray(old)) overlayList(old, value as unknown[], address);
      else if (isContainer(old)) overlay(old, value as object, address);
      else if (reaches(address)) {
        Reflect.set(holder, key, value);
        addresses.add(address);
      }
    }
  };

  const next = copyOf(show);
  const keys = [...Object.keys(CONSOLE), "tracks", ...SCENE_FEATURES.map(({ name }) => name)];
  overlay(next, Object.fromEntries(keys.map((key) => [key, Reflect.get(scene, key)])), "");
  return { next: pruned(next), addresses };
}
