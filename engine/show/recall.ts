/** What a preset would make of an insert in a running show. */
import { effectOf } from "../effects/index.js";
import { UserError } from "../files/errors.js";
import { shapeOf } from "./edit/data.js";
import { insertSchema } from "./insert-schema.js";
import { type Place, placesFrom } from "./inserts.js";
import type { Insert } from "./parameter.js";
import { placeSettings, readPreset } from "./presets.js";

/** All that decides which addresses there are, and what runs behind them. */
const shapesFrom = (place: Place): string =>
  [...placesFrom(place)].map(({ insert, name }) => name + shapeOf(insert)).join();

/** `isReshaped` is false where only values differ. */
export function recallPreset(place: Place, name: string): { insert: Insert; isReshaped: boolean } {
  const { type } = place.insert;
  // A factory preset has no mix, so that recalling it on an effect return lets no dry sound in.
  const mix = "mix" in place.insert ? { mix: place.insert.mix } : {};
  const preset = readPreset(effectOf(place.insert), name, insertSchema(0));
  const read = insertSchema(place.hosts.length).safeParse({ type, ...mix, ...preset, ...placeSettings(place.insert) });
  if (!read.success) throw new UserError(read.error.issues.map(({ message }) => message).join(" "));
  return { insert: read.data, isReshaped: shapesFrom({ ...place, insert: read.data }) !== shapesFrom(place) };
}
