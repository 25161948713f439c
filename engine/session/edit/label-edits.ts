/** Sets a name or a colour, or adds or removes a group's member, with no draft: these can break no rule. */
import { isCollection, itemsOf } from "../../show/data/draft.js";
import { COLORS } from "../../show/schema/declarations.js";
import type { ParameterTree } from "../tree/parameter-tree.js";
import type { Applied } from "./apply-draft.js";
import type { Edit } from "./commands.js";
import { differenceOf } from "./difference.js";

/** Returns the edit as a function, or undefined if it is of another kind, or is not written in the usual way. */
export function directEdit(tree: ParameterTree, { command, parts, value }: Edit): (() => Applied) | undefined {
  const [kind = "", id = "", key = "", member, ...more] = parts;
  const parameter = tree.parameters.get(`/${kind}/${id}/${key}`);
  if (parameter?.spec.kind !== "text" || !isCollection(kind) || more.length > 0) return undefined;
  const item = itemsOf(tree.show, kind).get(id) as Record<string, unknown>;
  const applied = (before: unknown): Applied => {
    const showWith = (setting: unknown): object => ({ [kind]: new Map([[id, { [key]: setting }]]) });
    return { touched: [parameter], difference: differenceOf(showWith(before), showWith(item[key])) };
  };

  if (member === undefined) {
    const isValid = key === "name" ? typeof value === "string" : key === "color" && COLORS.includes(value as never);
    if (command !== "change" || !isValid) return undefined;
    return () => {
      const before = item[key];
      item[key] = value;
      return applied(before);
    };
  }

  // A track that joins a muted group in the middle of a mute's fade needs that fade ended.
  const members = item[key];
  if (!(members instanceof Map) || tree.fades.muteFades.isActive) return undefined;
  const hasNoValue = value instanceof Map && value.size === 0;
  const isJoining = command === "add" && hasNoValue && tree.show.tracks.has(member) && !members.has(member);
  if (!isJoining && !(command === "remove" && members.has(member))) return undefined;
  return () => {
    const before = new Map(members);
    if (isJoining) members.set(member, {});
    else members.delete(member);
    tree.followEdit({ edited: [], reordered: [], regrouped: [member] });
    return applied(before);
  };
}
