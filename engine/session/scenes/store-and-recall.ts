/** Copies the mix into a scene, and back. A scene holds no patch, names, alignment or cue settings. */
import { effectOf } from "../../effects/index.js";
import { SECTION_PARAMETERS } from "../../sections/index.js";
import { pruneReferences } from "../../show/data/merge.js";
import { copyShow, entriesOf, isContainer, isInsert, mapValues } from "../../show/data/plain-data.js";
import { CONSOLE, SEND, TRACK } from "../../show/schema/declarations.js";
import { mixOf, SCENE_FEATURES, type Scene, type SceneMix } from "../../show/schema/scenes.js";
import type { Show } from "../../show/schema/show.js";
import { mapRecord } from "../../util/records.js";
import { matchName } from "../../util/suggest.js";

const pick = <D extends object, S extends Record<keyof D, unknown>>(declarations: D, settings: S): Pick<S, keyof D> =>
  Object.fromEntries(Object.keys(declarations).map((key) => [key, Reflect.get(settings, key)])) as Pick<S, keyof D>;

const pickFeature = ({ count, parameters }: (typeof SCENE_FEATURES)[number], settings: object): object =>
  count === "one"
    ? pick(parameters, settings as never)
    : mapValues(settings as Map<string, never>, (group) => pick(parameters, group));

/** Shares objects with the show, so pack it at once. */
export const captureMix = (show: Show): SceneMix => ({
  ...pick(CONSOLE, show),
  tracks: mapValues(show.tracks, (track) => ({
    ...pick(TRACK, track),
    ...mapRecord(SECTION_PARAMETERS, (spec, name) =>
      spec.kind === "list" ? track[name] : pick(spec.item, track[name] as never),
    ),
    inserts: track.inserts,
    to: mapValues(track.to, (send) => pick(SEND, send)),
  })),
  ...Object.fromEntries(SCENE_FEATURES.map((stored) => [stored.name, pickFeature(stored, show[stored.name])])),
});

/** Whether a recall leaves this key of an insert alone. Outboard gear's settings describe the real equipment. */
function isNeverRecalled(holder: object, key: string, isHosted: boolean): boolean {
  if (!isInsert(holder)) return false;
  if (effectOf(holder).isOutboard) return key !== "bypass";
  return key === "compensate" || (key === "key" && !isHosted);
}

/**
 * Returns a copy of the show with the scene recalled, and the addresses that were given a value.
 * A recall never adds or removes tracks, sends or a track's own inserts.
 * It does add and remove bands, delay lines and hosted inserts, if their whole list is in scope.
 */
export function showAfterRecall(
  show: Show,
  scene: Scene,
  isInScope: (address: string) => boolean,
): { next: Show; addresses: Set<string> } {
  const addresses = new Set<string>();

  const overlayList = (list: unknown[], stored: unknown[], address: string): void => {
    const present = entriesOf(list);
    const items = [...entriesOf(stored)].map(([key, item]) => {
      const kept = present.get(key);
      if (isContainer(kept)) overlay(kept, item as object, `${address}/${isInsert(kept) ? kept.id : key}`);
      return kept ?? structuredClone(item);
    });
    if (!/^\/tracks\/[^/]+\/inserts$/.test(address) && isInScope(address)) list.splice(0, list.length, ...items);
  };

  const overlay = (holder: object, stored: object, prefix: string): void => {
    const present = entriesOf(holder);
    const isHosted = isInsert(holder) && prefix.split("/").length > "/tracks/ID/inserts/ID".split("/").length;
    if (isHosted && isInScope(prefix)) Reflect.set(holder, "key", Reflect.get(stored, "key"));
    for (const [written, value] of entriesOf(stored)) {
      const key = present.has(written) ? written : matchName(written, [...present.keys()]);
      if (key === undefined || isNeverRecalled(holder, key, isHosted)) continue;
      const [address, old] = [`${prefix}/${key}`, present.get(key)];
      if (Array.isArray(old)) overlayList(old, value as unknown[], address);
      else if (isContainer(old)) overlay(old, value as object, address);
      else if (isInScope(address)) {
        Reflect.set(holder, key, value);
        addresses.add(address);
      }
    }
  };

  const next = copyShow(show);
  overlay(next, mixOf(scene), "");
  return { next: pruneReferences(next), addresses };
}
