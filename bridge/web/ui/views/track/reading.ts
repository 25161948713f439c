/** Groups and lists of parameters, read back from their addresses. */
import type { Declarations, Settings } from "../../../../../engine/portable.js";
import { client, read, show } from "../../state/engine.js";

export const settingsAt = <D extends Declarations>(address: string, declarations: D): Settings<D> =>
  Object.fromEntries(
    Object.entries(declarations).map(([key, spec]) => [key, read(`${address}/${key}`) ?? Reflect.get(spec, "default")]),
  ) as Settings<D>;

/** What follows `address` in the addresses under it. */
export function pathsUnder(address: string): string[] {
  const prefix = `${address}/`;
  return (
    show.value &&
    [...client.settings.keys()].flatMap((other) => (other.startsWith(prefix) ? other.slice(prefix.length) : []))
  );
}

/** The address of each item of a list. */
export function itemsAt(address: string, item: Declarations): string[] {
  const items: string[] = [];
  const has = (place: number): boolean =>
    Object.keys(item).some((key) => read(`${address}/${place}/${key}`) !== undefined);
  while (has(items.length + 1)) items.push(`${address}/${items.length + 1}`);
  return items;
}
