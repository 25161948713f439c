/** Compares and copies a show as plain data. A container is a map, a list or an object. */
import { effectOf } from "../../effects/index.js";
import type { Insert } from "../../params/parameter.js";
import { getOrInsert } from "../../util/maps.js";
import { comparableName } from "../../util/names.js";
import { hasCloseMix, type Scene, unpackScene } from "../schema/scenes.js";
import type { Show } from "../schema/show.js";

export type Entries = Map<string, unknown>;
/** The keys that lead to a place in a show, such as `["tracks", "vox", "to", "fx"]`. */
export type ShowPath = readonly string[];

/** A show file holds numbers to seven significant digits. */
const PRECISION = 1e-6;

export const isContainer = (value: unknown): value is object => typeof value === "object" && value !== null;

export const isInsert = (value: unknown): value is Insert =>
  isContainer(value) && "compensate" in value && typeof Reflect.get(value, "type") === "string";

const isScene = (value: unknown): value is { name: string } => isContainer(value) && "scope" in value;

export const isPackedScene = (value: unknown): value is Scene => isScene(value) && "owners" in value;

/** Whether a list's items are identified by name, and not by position. */
export const isNamedList = (list: readonly unknown[]): boolean => list.some((item) => isInsert(item) || isScene(item));

/** The key that identifies an item of a list. Two inserts with the same key run the same code. */
function keyOf(item: unknown, index: number): string {
  if (isInsert(item)) return JSON.stringify([item.id, item.type, Reflect.get(item, "plugin")]);
  return isScene(item) ? comparableName(item.name) : String(index + 1);
}

export function entriesOf(container: object): Entries {
  if (container instanceof Map) return container;
  if (Array.isArray(container)) return new Map(container.map((item, index) => [keyOf(item, index), item]));
  return new Map(Object.entries(container).filter(([, value]) => value !== undefined));
}

export function mapValues<T, U>(map: ReadonlyMap<string, T>, convert: (value: T) => U): Map<string, U> {
  const converted = new Map<string, U>();
  map.forEach((value, id) => {
    converted.set(id, convert(value));
  });
  return converted;
}

/** A container of the same kind as `like`. */
export function containerLike(like: object, entries: Entries): object {
  if (like instanceof Map) return entries;
  return Array.isArray(like) ? [...entries.values()] : Object.fromEntries(entries);
}

export function hasSameKeys(a: Entries, b: Entries): boolean {
  const others = b.keys();
  for (const key of a.keys()) if (key !== others.next().value) return false;
  return a.size === b.size;
}

function isSameRecord(a: Record<string, unknown>, b: Record<string, unknown>): boolean {
  for (const key in a) if (!isSame(a[key], b[key])) return false;
  for (const key in b) if (a[key] === undefined && b[key] !== undefined) return false;
  return true;
}

/** Two texts of a mix may differ only in the order of their keys, which only unpacking them can show. */
function isSameScene(a: Scene, b: Scene): boolean {
  return hasCloseMix(a, b, isSame) ? isSame({ ...a, mix: b.mix }, b) : isSame(unpackScene(a), unpackScene(b));
}

/** Deep equality, to the precision of a show file. The order of a map's keys matters. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === "number" && typeof b === "number") {
    return !(Number.isInteger(a) && Number.isInteger(b)) && Math.abs(a / b - 1) < PRECISION;
  }
  if (!isContainer(a) || !isContainer(b)) return false;
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  if (a instanceof Map) {
    if (!(b instanceof Map) || !hasSameKeys(a, b)) return false;
    for (const [key, value] of a) if (!isSame(value, b.get(key))) return false;
    return true;
  }
  if (isPackedScene(a) && isPackedScene(b) && a.mix !== b.mix) return a.name === b.name && isSameScene(a, b);
  return isSameRecord(a as Record<string, unknown>, b as Record<string, unknown>);
}

/** For each item of `shorter`, an index in `longer`. The indexes rise, and the pairs share as many values as can be. */
function closestMatches(shorter: readonly object[], longer: readonly object[]): number[] {
  const spare = longer.length - shorter.length;
  const sharedCount = (a: object, b: object = {}): number =>
    Object.entries(a).filter(([key, value]) => Reflect.get(b, key) === value).length;
  // `best[skipped]` is the best match for the items from `index` on, when that many of `longer` have been passed over.
  let best = Array.from({ length: spare + 1 }, () => ({ score: 0, indexes: [] as number[] }));
  for (let index = shorter.length - 1; index >= 0; index--) {
    let later: (typeof best)[number] | undefined;
    const reversed = best.toReversed().map(({ score, indexes }, fromEnd) => {
      const at = index + spare - fromEnd;
      const here = score + sharedCount(shorter[index] as object, longer[at]);
      if (!later || here >= later.score) later = { score: here, indexes: [at, ...indexes] };
      return later;
    });
    best = reversed.reverse();
  }
  return best[0]?.indexes ?? [];
}

/**
 * For each item of `to`, its index in `from`, or -1.
 * Bands and delay lines have no names, so after some are added or removed the rest are matched by similarity.
 */
export function originIndexes(from: readonly unknown[], to: readonly unknown[]): number[] {
  if (isNamedList(from) || isNamedList(to)) {
    const indexes = new Map(from.map((item, index) => [keyOf(item, index), index]));
    return to.map((item, index) => indexes.get(keyOf(item, index)) ?? -1);
  }
  if (![...from, ...to].some(isContainer)) return to.map((item) => from.indexOf(item));
  if (from.length >= to.length) return closestMatches(to as object[], from as object[]);
  const matches = closestMatches(from as object[], to as object[]);
  return to.map((_, index) => matches.indexOf(index));
}

/** Like `originIndexes`, but in a list that has kept its length, an item that has only moved is still itself. */
export function originIndexesAfterMoves(from: readonly unknown[], to: readonly unknown[]): number[] {
  if (from.length !== to.length || isNamedList(from)) return originIndexes(from, to);
  const free = new Set([...from.keys()].filter((index) => !isSame(from[index], to[index])));
  const take = (isMatch: (index: number) => boolean): number | undefined =>
    [...free].find((index) => isMatch(index) && free.delete(index));
  return to
    .map((item, index) => (isSame(from[index], item) ? index : take((other) => isSame(from[other], item))))
    .map((origin) => origin ?? take(() => true) ?? -1);
}

/** A deep copy, except that scenes are shared, since a scene is never changed. */
export function deepCopy<T>(value: T): T {
  if (!isContainer(value)) return value;
  if (Array.isArray(value)) return value.map(deepCopy) as T;
  if (value instanceof Map) return mapValues(value, deepCopy) as T;
  if (isPackedScene(value)) return value;
  const copy = { ...value };
  for (const key in copy) if (isContainer(copy[key])) copy[key] = deepCopy(copy[key]);
  return copy;
}

export const copyShow = (show: Show): Show => deepCopy(show);

/** The keys of `first`. Each key that only `second` has is put after the key that it follows in `second`. */
export function interleaveKeys(first: Entries, second: Entries): string[] {
  const followers = new Map<string | undefined, string[]>();
  let previous: string | undefined;
  for (const key of second.keys()) {
    if (first.has(key)) previous = key;
    else getOrInsert(followers, previous, () => []).push(key);
  }
  return [undefined, ...first.keys()].flatMap((key) => [key ?? [], followers.get(key) ?? []].flat());
}

/** The settings that cannot change without a new instance of the effect, as a string. Hosted chains can change. */
export function insertShape(insert: Insert): string {
  const shapes = Object.entries(effectOf(insert).parameters).map(([key, { kind }]) => {
    const setting = Reflect.get(insert, key);
    if (kind === "list" || kind === "controls") return Object.keys(setting).sort();
    return kind === "name" || kind === "key" || kind === "channels" ? setting : undefined;
  });
  return JSON.stringify([insert.type, shapes]);
}
