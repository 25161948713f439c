/** Compares and copies a show as plain data. A container is a map, a list or an object. */
import { effectOf } from "../../effects/index.js";
import type { Insert } from "../../params/parameter.js";
import { comparableName } from "../../util/names.js";
import { type Scene, unpackScene } from "../schema/scenes.js";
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

export const mapValues = <T, U>(map: ReadonlyMap<string, T>, convert: (value: T) => U): Map<string, U> =>
  new Map([...map].map(([id, value]) => [id, convert(value)]));

/** A container of the same kind as `like`. */
export function containerLike(like: object, entries: Entries): object {
  if (like instanceof Map) return entries;
  return Array.isArray(like) ? [...entries.values()] : Object.fromEntries(entries);
}

export const hasSameKeys = (a: Entries, b: Entries): boolean => {
  const others = b.keys();
  return a.size === b.size && [...a.keys()].every((key) => key === others.next().value);
};

/** Deep equality, to the precision of a show file. The order of a map's keys matters. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a === "number" && typeof b === "number") {
    return !(Number.isInteger(a) && Number.isInteger(b)) && Math.abs(a / b - 1) < PRECISION;
  }
  if (!isContainer(a) || !isContainer(b)) return false;
  if (isPackedScene(a) && isPackedScene(b) && a.mix !== b.mix) return isSame(unpackScene(a), unpackScene(b));
  const [aEntries, bEntries] = [entriesOf(a), entriesOf(b)];
  const isOrdered = a instanceof Map || Array.isArray(a);
  if (isOrdered ? !hasSameKeys(aEntries, bEntries) : aEntries.size !== bEntries.size) return false;
  for (const [key, value] of aEntries) if (!isSame(value, bEntries.get(key))) return false;
  return true;
}

/** Every way to pick `count` of the indexes, in order. */
const combinations = (indexes: readonly number[], count: number): number[][] =>
  count === 0
    ? [[]]
    : indexes.flatMap((first, at) => combinations(indexes.slice(at + 1), count - 1).map((rest) => [first, ...rest]));

/**
 * For each item of `to`, its index in `from`, or -1.
 * Bands and delay lines have no names, so after some are added or removed the rest are matched by similarity.
 */
export function originIndexes(from: readonly unknown[], to: readonly unknown[]): number[] {
  if (isNamedList([...from, ...to])) {
    const keys = [...entriesOf(from).keys()];
    return [...entriesOf(to).keys()].map((key) => keys.indexOf(key));
  }
  if (![...from, ...to].some(isContainer)) return to.map((item) => from.indexOf(item));
  const [shorter, longer] = (from.length < to.length ? [from, to] : [to, from]) as [object[], object[]];
  const score = (indexes: readonly number[]): number =>
    shorter.flatMap((item, index) =>
      Object.entries(item).filter(([key, value]) => Reflect.get(longer[indexes[index] ?? 0] ?? {}, key) === value),
    ).length;
  const best = combinations([...longer.keys()], shorter.length).reduce((a, b) => (score(b) > score(a) ? b : a));
  return longer === from ? best : to.map((_, index) => best.indexOf(index));
}

/** A deep copy, except that the scenes are shared, since a scene is never changed. */
export const copyShow = (show: Show): Show => ({
  ...structuredClone({ ...show, scenes: [] }),
  scenes: [...show.scenes],
});

/** The settings that cannot change without a new instance of the effect, as a string. Hosted chains can change. */
export function insertShape(insert: Insert): string {
  const shapes = Object.entries(effectOf(insert).parameters).map(([key, { kind }]) => {
    const setting = Reflect.get(insert, key);
    if (kind === "list" || kind === "controls") return Object.keys(setting).sort();
    return kind === "name" || kind === "key" || kind === "channels" ? setting : undefined;
  });
  return JSON.stringify([insert.type, shapes]);
}
