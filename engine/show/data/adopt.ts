/** Makes a running show equal to another. The mixer knows a thing by its object, so whatever carries on keeps that. */
import type { Insert } from "../../params/parameter.js";
import type { Show } from "../schema/show.js";
import { type Entries, entriesOf, hasSameKeys, isContainer, isInsert, originsOf, shapeOf } from "./containers.js";

export interface Adoption {
  /** Whether anything came, went or was replaced. */
  readonly isReshaped: boolean;
  rollBack(): void;
}

function fill(container: object, entries: Entries): void {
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

/** `next` is used up. `fresh`, an insert in it, starts anew even if it could carry on. */
export function adopt(live: Show, next: Show, fresh?: Insert): Adoption {
  const originals: [object, Entries][] = [];
  const whole = new Set<unknown>([fresh, next.scenes]);
  let isReshaped = false;

  const taken = (old: unknown, wanted: unknown): unknown => {
    if (!isContainer(old) || !isContainer(wanted)) return wanted;
    if (whole.has(wanted) || (isInsert(old) && isInsert(wanted) && shapeOf(old) !== shapeOf(wanted))) {
      isReshaped ||= isInsert(wanted);
      return wanted;
    }
    const before = new Map(entriesOf(old));
    const origins = Array.isArray(old) ? originsOf(old, wanted as unknown[]).map((place) => old[place]) : undefined;
    const after = new Map(
      [...entriesOf(wanted)].map(([key, value], index) => [
        key,
        taken(origins ? origins[index] : before.get(key), value),
      ]),
    );
    if (old instanceof Map || Array.isArray(old)) isReshaped ||= !hasSameKeys(before, after);
    originals.push([old, before]);
    fill(old, after);
    return old;
  };

  taken(live, next);
  return {
    isReshaped,
    rollBack() {
      for (const [container, entries] of originals) fill(container, entries);
    },
  };
}
