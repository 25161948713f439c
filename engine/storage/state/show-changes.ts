/** Collects a tree's change sets, and turns them into the part of a transaction that changes the show. */
import { isReadout } from "../../params/parameter.js";
import type { Parameter } from "../../session/addresses/parameters.js";
import type { ChangeSet } from "../../session/tree/change-set.js";
import type { ParameterTree } from "../../session/tree/parameter-tree.js";
import { isContainer, type ShowPath } from "../../show/data/plain-data.js";
import { toJson } from "../../util/json.js";
import { childOf } from "./stored-state.js";

/** Follows keys into the show, as far as the first list, single value or gap. `place` is all of the keys, joined. */
function find(show: object, keys: ShowPath, place = keys.join("/")): [place: string, value: unknown] {
  let value: unknown = show;
  let depth = 0;
  while (depth < keys.length && isContainer(value) && !Array.isArray(value))
    value = childOf(value, keys[depth++] as string);
  return [depth === keys.length ? place : keys.slice(0, depth).join("/"), value];
}

function entryJson([place, value]: [string, unknown]): string {
  if (value === undefined) return `["${place}"]`;
  return `["${place}",${isContainer(value) ? toJson(value) : JSON.stringify(value)}]`;
}

export class ShowChanges {
  private readonly parameters = new Set<Parameter>();
  private edited: ShowPath[] = [];
  private reordered: ShowPath[] = [];

  constructor(private readonly tree: ParameterTree) {}

  /** A fade is saved at its end values when it starts, so its steps are not saved. */
  add({ values, edited, reordered, isFadeStep }: ChangeSet): void {
    if (isFadeStep) return;
    for (const parameter of values) {
      if (!parameter.isRuntimeOnly && !parameter.isPolled && !isReadout(parameter.spec)) this.parameters.add(parameter);
    }
    for (const path of edited) if (path[0] !== "scenes") this.edited.push(path);
    for (const path of reordered) if (path[0] !== "scenes") this.reordered.push(path);
  }

  /** Returns the `set` and `last` members of a `Transaction` as JSON, or none if nothing has changed. */
  take(): string[] {
    const { tree, parameters, edited, reordered } = this;
    if (parameters.size + edited.length + reordered.length === 0) return [];
    const owners = new Set(edited.map(([kind, id]) => `/${kind}/${id}`));
    for (const { owner } of parameters) if (owner) owners.add(owner);
    const members = tree.fades.withEndValues(() => {
      const values = new Map(edited.map((path) => find(tree.show, path)));
      for (const { address } of parameters)
        values.set(...find(tree.show, address.slice(1).split("/"), address.slice(1)));
      const last = [...this.movedKeys()];
      return [
        ...(values.size > 0 ? [`"set":[${[...values].map(entryJson)}]`] : []),
        ...(last.length > 0 ? [`"last":${toJson(last)}`] : []),
      ];
    }, owners);
    Object.assign(this, { edited: [], reordered: [] });
    parameters.clear();
    return members;
  }

  /** For each map with new keys or a new order, its keys from the first that may have moved. */
  private movedKeys(): Map<string, string[]> {
    const moved = new Map<string, string[]>();
    const note = (path: ShowPath, key?: string): void => {
      const [place, value] = find(this.tree.show, path);
      if (!(value instanceof Map) || (key !== undefined && !value.has(key))) return;
      const keys: string[] = [...value.keys()];
      const tail = keys.slice(key === undefined ? 0 : keys.indexOf(key));
      if (tail.length > (moved.get(place)?.length ?? 0)) moved.set(place, tail);
    };
    for (const path of this.reordered) note(path);
    for (const path of this.edited) note(path.slice(0, -1), path.at(-1));
    return moved;
  }
}
