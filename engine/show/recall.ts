/** What a preset would make of an insert in a running show. */
import { effectOf } from "../effects/index.js";
import { UserError } from "../files/errors.js";
import { insertSchema } from "./insert-schema.js";
import { keyTrackOf, type Place, placesFrom } from "./inserts.js";
import type { Insert } from "./parameter.js";
import { placeSettings, readPreset } from "./presets.js";

/** All that decides which addresses there are, and what runs behind them. */
function shapeOf(place: Place): string {
  const shapes = [...placesFrom(place)].map(({ insert, name }) => [
    name,
    insert.type,
    Object.entries(effectOf(insert).parameters).map(([key, { kind }]) => {
      const setting = Reflect.get(insert, key);
      if (kind === "list" || kind === "controls") return Object.keys(setting);
      return kind === "name" || kind === "key" ? setting : undefined;
    }),
  ]);
  return JSON.stringify(shapes);
}

const trackKeysOf = (place: Place): string =>
  [...placesFrom(place)].flatMap((each) => (keyTrackOf(each) ? [each.name, keyTrackOf(each)] : [])).join();

const holdsPlugin = (place: Place): boolean => [...placesFrom(place)].some(({ insert }) => effectOf(insert).isOutside);

/** `isReshaped` is false where only values differ. */
export function recall(place: Place, name: string): { insert: Insert; isReshaped: boolean } {
  const { type } = place.insert;
  // A factory preset has no mix, so that recalling it on an effect return lets no dry sound in.
  const mix = "mix" in place.insert ? { mix: place.insert.mix } : {};
  const preset = readPreset(effectOf(place.insert), name, insertSchema(0));
  const read = insertSchema(place.hosts.length).safeParse({ type, ...mix, ...preset, ...placeSettings(place.insert) });
  if (!read.success) throw new UserError(read.error.issues.map(({ message }) => message).join(" "));
  const next = { ...place, insert: read.data };
  const isReshaped = shapeOf(next) !== shapeOf(place);
  const cure = 'Name it in the show file, with "preset:", and start again.';
  if (isReshaped && holdsPlugin(next)) throw new UserError(`this preset has to load an outside plug-in. ${cure}`);
  if (trackKeysOf(next) !== trackKeysOf(place)) throw new UserError(`this preset changes a key track. ${cure}`);
  return { insert: next.insert, isReshaped };
}
