/** What an edit changed, kept so that it can be taken back later without disturbing anything else. */
import {
  deepCopy,
  type Entries,
  entriesOf,
  hasSameKeys,
  interleaveKeys,
  isContainer,
  isInsert,
  isPackedScene,
  isSame,
  mapValues,
  originIndexes,
  originIndexesAfterMoves,
} from "../../show/data/plain-data.js";
import type { Patterns } from "../scenes/scope.js";

/** Two parts of a show, without the keys that are the same in both. A list is whole. */
export type Difference = readonly [before: unknown, after: unknown];

type Settings = Record<string, unknown>;

/** Holds the place of a map's item that did not change, where the order of the keys is needed. */
const UNCHANGED = Symbol("unchanged");

const isSameList = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item, i) => (isPackedScene(item) ? item === b[i] : isSame(item, b[i])));

function mapDifference(before: Entries, after: Entries): Difference | undefined {
  const places = (map: Entries): Entries => mapValues(map, () => UNCHANGED);
  const isReshaped = !hasSameKeys(before, after);
  const old = isReshaped ? places(before) : new Map();
  const now = isReshaped ? places(after) : new Map();
  for (const key of isReshaped ? new Set([...before.keys(), ...after.keys()]) : before.keys()) {
    const inner = differenceOf(before.get(key), after.get(key));
    if (inner?.[0] !== undefined) old.set(key, inner[0]);
    if (inner?.[1] !== undefined) now.set(key, inner[1]);
  }
  return old.size + now.size > 0 ? [old, now] : undefined;
}

function settingsDifference(before: Settings, after: Settings): Difference | undefined {
  let both: [Settings, Settings] | undefined;
  const compare = (key: string): void => {
    const inner = differenceOf(before[key], after[key]);
    if (!inner) return;
    both ??= [{}, {}];
    both[0][key] = inner[0];
    both[1][key] = inner[1];
  };
  for (const key in before) if (before[key] !== after[key]) compare(key);
  for (const key in after) if (before[key] === undefined) compare(key);
  return both;
}

/** Undefined if nothing differs. The result shares objects with `before`, and none with `after`. */
export function differenceOf(before: unknown, after: unknown): Difference | undefined {
  if (before === after) return undefined;
  if (!isContainer(before) || !isContainer(after)) return [before, deepCopy(after)];
  if (Array.isArray(before)) return isSameList(before, after as unknown[]) ? undefined : [before, deepCopy(after)];
  if (before instanceof Map) return mapDifference(before, after as Entries);
  return settingsDifference(before as Settings, after as Settings);
}

export interface RevertRules {
  /** A recall moves no band, and in it a safe also keeps bands and inserts from coming or going. */
  readonly isRecall: boolean;
  /** Asked before each value is put back. `isDifferent`: it is no longer as the change left it. */
  allows(holder: object, key: string, reasons: { isSafe: boolean; isDifferent: boolean }): boolean;
}

/** Returns a draft of `present` without the change from `before` to `after`. */
export function revert(present: unknown, [before, after]: Difference, safes: Patterns, rules: RevertRules): unknown {
  if (before === after) return present;
  if (!isContainer(before)) return undefined;
  if (!isContainer(after)) return present ?? deepCopy(before);
  if (!isContainer(present)) return present;
  if (Array.isArray(present)) return revertList(present, before as unknown[], after as unknown[], safes, rules);
  if (present instanceof Map) return revertMap(present, before as Entries, after as Entries, safes, rules);
  const draft: Settings = { ...present };
  for (const key in { ...before, ...after }) {
    const [old, made, now] = [(before as Settings)[key], (after as Settings)[key], draft[key]];
    if (isContainer(old) || isContainer(made)) draft[key] = revert(now, [old, made], safes.within(key), rules);
    else if (old !== made) {
      const reasons = { isSafe: safes.within(key).coversAll, isDifferent: !isSame(now, made) };
      if (rules.allows(present, key, reasons)) draft[key] = old;
    }
  }
  return Object.keys(draft).every((key) => draft[key] === (present as Settings)[key]) ? present : draft;
}

function revertMap(present: Entries, before: Entries, after: Entries, safes: Patterns, rules: RevertRules): Entries {
  const keys = hasSameKeys(before, after) ? [...present.keys()] : interleaveKeys(before, present);
  const entries = keys.map((key) => {
    const item = revert(present.get(key), [before.get(key), after.get(key)], safes.within(key), rules);
    return [key, item] as const;
  });
  return new Map(entries.filter(([, item]) => item !== undefined));
}

function revertList(
  present: unknown[],
  before: unknown[],
  after: unknown[],
  safes: Patterns,
  rules: RevertRules,
): unknown[] {
  if (![...before, ...after].some(isContainer)) return isSame(present, after) ? [...before] : present;
  // Each item is keyed by its index in `after`, so that the three lists can be treated as maps.
  const keyed = (list: unknown[], newPrefix: string, match = originIndexes): Entries => {
    const origins = match(after, list);
    return new Map(list.map((item, i) => [(origins[i] ?? -1) < 0 ? `${newPrefix}${i}` : String(origins[i]), item]));
  };
  const now = keyed(present, "since");
  const old = keyed(before, "gone", rules.isRecall ? originIndexes : originIndexesAfterMoves);
  const made = new Map(after.map((item, index) => [String(index), item]));
  const isFixed = rules.isRecall && safes.coversAny;
  const names = [...entriesOf(present)].map(([number, item]) => (isInsert(item) ? item.id : number));
  const nameByKey = new Map([...now.keys()].map((key, index) => [key, names[index]]));
  const keys = isFixed || hasSameKeys(old, made) ? [...now.keys()] : interleaveKeys(old, now);
  return keys.flatMap((key) => {
    const item = revert(now.get(key), [old.get(key), made.get(key)], safes.within(nameByKey.get(key) ?? ""), rules);
    return item ?? (isFixed ? now.get(key) : []);
  });
}
