/** Works out the show that results from `/show/add`, `/show/change`, `/show/remove` or `/show/move`. */
import { Lexer } from "yaml";
import { pruneReferences } from "../../show/data/merge.js";
import { copyShow, type Entries, entriesOf, isContainer, isPackedScene } from "../../show/data/plain-data.js";
import { setEntries } from "../../show/data/update-in-place.js";
import { unpackScene } from "../../show/schema/scenes.js";
import { type Show, showSchema } from "../../show/schema/show.js";
import { causeOf, quoted, UserError } from "../../util/errors.js";
import { matchName, suggestion } from "../../util/suggest.js";
import { parseWithSchema, throwIfProblems } from "../../yaml/problems.js";
import { YamlFile } from "../../yaml/yaml-file.js";

export type EditCommand = "add" | "change" | "remove" | "move";

type Raw = Entries | unknown[];

/** The maps whose keys are settings, which may be absent. In any other map, an unknown key is a mistake. */
const settingsMaps = new WeakSet<Raw>();

/** Converts part of a show to the maps and lists that the YAML reader gives, with every default written out. */
function toRaw(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(toRaw);
  if (isPackedScene(value)) return toRaw(unpackScene(value));
  if (!isContainer(value)) return value;
  const raw = new Map([...entriesOf(value)].map(([key, item]) => [key, toRaw(item)]));
  if (!(value instanceof Map)) settingsMaps.add(raw);
  return raw;
}

function parseYamlValue(text: string): unknown {
  if ([...new Lexer().lex(text)].some((token) => token.startsWith("#"))) {
    throw new UserError(`${quoted(text)} would be cut short at the #. Put it in quotes.`);
  }
  try {
    return new YamlFile("", `value:\n ${text.replaceAll("\n", "\n ")}`).raw.get("value");
  } catch (error) {
    throw new UserError(`${quoted(text)} cannot be read: ${causeOf(error).replace(/^:[\d:]* +/, "")}`);
  }
}

/** An insert is named by its id, a scene by its name, and any item of a list by its number from 1. */
function childNames(raw: Raw): string[] {
  if (raw instanceof Map) return [...raw.keys()];
  return raw.map((item, index) => String((item instanceof Map && (item.get("id") ?? item.get("name"))) || index + 1));
}

function keyOf(raw: Raw, part: string): string | number | undefined {
  const name = matchName(part, childNames(raw));
  if (raw instanceof Map) return name;
  const index = name === undefined ? Number(part) - 1 : childNames(raw).indexOf(name);
  return index in raw ? index : undefined;
}

function childOf(raw: Raw, part: string): unknown {
  const key = keyOf(raw, part);
  if (key === undefined) throw new UserError(`there is no ${quoted(part)}.${suggestion(part, childNames(raw))}`);
  return raw instanceof Map ? raw.get(String(key)) : raw[Number(key)];
}

/** Keys that the new value leaves out stay as they are. For a send, a single value is its level. */
function mergeValue(old: unknown, value: unknown): unknown {
  if (!(old instanceof Map)) return value;
  if (typeof value === "string" && old.has("tap")) return old.set("level", value);
  if (!(value instanceof Map)) return value;
  for (const [written, item] of value) {
    const key = matchName(written, [...old.keys()]) ?? written;
    old.set(key, mergeValue(old.get(key), item));
  }
  return old;
}

function move(parent: Raw, part: string, written: unknown): void {
  childOf(parent, part);
  if (settingsMaps.has(parent)) throw new UserError(`${quoted(part)} is not in a list.`);
  const items: unknown[] = [...parent];
  const key = keyOf(parent, part);
  const to = typeof written === "string" ? Number(written) - 1 : Number.NaN;
  if (!(to in items)) throw new UserError(`its place is a number from 1 to ${items.length}.`);
  const from = parent instanceof Map ? childNames(parent).indexOf(String(key)) : Number(key);
  items.splice(to, 0, ...items.splice(from, 1));
  setEntries(parent, parent instanceof Map ? new Map(items as [string, unknown][]) : entriesOf(items));
}

function apply(command: EditCommand, parent: Raw, part: string, value: unknown): void {
  const isNumber = Array.isArray(parent) && /^[1-9]\d*$/.test(part);
  const key = keyOf(parent, part);
  const isNew = key === undefined && (command === "add" || (command === "change" && settingsMaps.has(parent)));
  const old = isNew ? undefined : childOf(parent, part);
  if (command === "add" && Array.isArray(parent)) {
    if (!isNumber && key === undefined) throw new UserError("add to the list itself, with any id among the settings.");
    parent.splice(isNumber ? Number(part) - 1 : Number(key), 0, value);
  } else if (command === "add" && Array.isArray(old)) {
    old.push(value);
  } else if (command === "add" && !isNew) {
    throw new UserError(`there is a ${quoted(part)} already. /show/change changes it.`);
  } else if (Array.isArray(parent)) {
    parent.splice(Number(key), 1, ...(command === "remove" ? [] : [mergeValue(old, value)]));
  } else if (command === "remove") {
    parent.delete(String(key));
  } else {
    parent.set(String(key ?? part), mergeValue(old, value));
  }
}

/** Returns an edited copy of the show. `text` is an address, followed by any value in YAML. */
export function showAfterEdit(show: Show, command: EditCommand, text: string): Show {
  const [, address = "", written = ""] = /^(\S+)\s*(.*)$/s.exec(text) ?? [];
  const parts = address.split("/").filter(Boolean);
  const [first, second = ""] = parts;
  if (first === undefined) throw new UserError("this needs an address, such as /tracks/vox.");
  if (written === "" && command === "change") throw new UserError(`${address} needs a value.`);
  if (written !== "" && command === "remove") throw new UserError("this takes one address.");
  const topKeys = Object.keys(showSchema.shape) as (keyof Show)[];
  const topKey = matchName(first, topKeys) as keyof Show | undefined;
  if (!topKey) throw new UserError(`a show has no ${quoted(first)}.${suggestion(first, topKeys)}`);

  // Where possible only one track is parsed again, because parsing all of them takes too long.
  const next = copyShow(show);
  const isWithinTrack = topKey === "tracks" && !(command === "move" && parts.length === 2);
  const id = isWithinTrack ? matchName(second, [...show.tracks.keys()]) : undefined;
  const editedPart = id === undefined ? show[topKey] : new Map([[id, show.tracks.get(id)]]);
  const raw = new Map([[topKey as string, toRaw(editedPart)]]);
  settingsMaps.add(raw);
  const parent = parts.slice(0, -1).reduce((outer: Raw, part) => {
    const inner = childOf(outer, part);
    if (!isContainer(inner)) throw new UserError(`there is nothing inside ${quoted(part)}.`);
    return inner as Raw;
  }, raw);
  const [last, value] = [parts.at(-1) ?? first, written === "" ? new Map() : parseYamlValue(written)];
  if (command === "move") move(parent, last, value);
  else apply(command, parent, last, value);

  const parsed = parseWithSchema<unknown>(showSchema.shape[topKey], raw.get(topKey), (problems) =>
    throwIfProblems(problems.map(({ path, message }) => ({ path: [topKey, ...path], message }))),
  );
  const track = id === undefined ? undefined : (parsed as Show["tracks"]).get(id);
  if (id === undefined) Reflect.set(next, topKey, parsed);
  else if (track) next.tracks.set(id, track);
  else next.tracks.delete(id);
  return command === "remove" ? pruneReferences(next) : next;
}
