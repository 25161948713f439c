/** Makes a running show equal to another, but keeps its objects: the mixer identifies tracks and inserts by them. */
import type { Insert } from "../../params/parameter.js";
import type { Show } from "../schema/show.js";
import {
  type Entries,
  entriesOf,
  hasSameKeys,
  insertShape,
  isContainer,
  isInsert,
  originIndexes,
} from "./plain-data.js";

interface Update {
  /** Whether anything was added, removed, moved or replaced. */
  readonly isReshaped: boolean;
  rollBack(): void;
}

export function setEntries(container: object, entries: Entries): void {
  if (container instanceof Map) {
    container.clear();
    for (const [key, value] of entries) container.set(key, value);
  } else if (Array.isArray(container)) {
    container.splice(0, container.length, ...entries.values());
  } else {
    for (const key of Object.keys(container)) if (!entries.has(key)) Reflect.deleteProperty(container, key);
    Object.assign(container, Object.fromEntries(entries));
  }
}

/** Do not use `next` afterwards. `freshInsert`, an insert in `next`, replaces the old one even if that could stay. */
export function updateInPlace(live: Show, next: Show, freshInsert?: Insert): Update {
  const originals: [object, Entries][] = [];
  const replacedWhole = new Set<unknown>([freshInsert, next.scenes]);
  let isReshaped = false;

  const update = (old: unknown, wanted: unknown): unknown => {
    if (!isContainer(old) || !isContainer(wanted)) return wanted;
    if (replacedWhole.has(wanted) || (isInsert(old) && isInsert(wanted) && insertShape(old) !== insertShape(wanted))) {
      isReshaped ||= isInsert(wanted);
      return wanted;
    }
    const before = new Map(entriesOf(old));
    const origins = Array.isArray(old)
      ? originIndexes(old, wanted as unknown[]).map((origin) => old[origin])
      : undefined;
    const oldAt = (key: string, index: number): unknown => (origins ? origins[index] : before.get(key));
    const after = new Map([...entriesOf(wanted)].map(([key, value], index) => [key, update(oldAt(key, index), value)]));
    if (old instanceof Map || Array.isArray(old)) isReshaped ||= !hasSameKeys(before, after);
    originals.push([old, before]);
    setEntries(old, after);
    return old;
  };

  update(live, next);
  return {
    isReshaped,
    rollBack() {
      for (const [container, entries] of originals) setEntries(container, entries);
    },
  };
}
