/** What a preset would make of an insert in a running show. */
import { effectOf } from "../../effects/index.js";
import type { Insert } from "../../params/parameter.js";
import { shapeOf } from "../../show/data/containers.js";
import { type Place, placesFrom } from "../../show/routing/insert-chains.js";
import { insertSchema } from "../../show/schema/inserts.js";
import { placeSettings, readPreset } from "../../show/schema/presets.js";
import { UserError } from "../../util/errors.js";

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
