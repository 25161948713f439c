/** `/show/add`, `/show/change`, `/show/remove` and `/show/move`: what a show would be after one. */
import { Lexer } from "yaml";
import { copyOf, type Entries, entriesOf, isContainer } from "../../show/data/containers.js";
import { pruned } from "../../show/data/merge.js";
import type { Show } from "../../show/schema/show.js";
import { showSchema } from "../../show/schema/show.js";
import { causeOf, quoted, UserError } from "../../util/errors.js";
import { spelling, suggestion } from "../../util/suggest.js";
import { YamlFile } from "../../yaml/document.js";
import { refuseProblems, validated } from "../../yaml/problems.js";

export type Command = "add" | "change" | "remove" | "move";

type Raw = Entries | unknown[];

/** The maps whose keys are settings, which may be absent. In the others, a name that is not there is a slip. */
const settings = new WeakSet<Raw>();

/** As the file would have it, with every default written out. */
function rawOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(rawOf);
  if (!isContainer(value)) return value;
  const raw = new Map([...entriesOf(value)].map(([key, item]) => [key, rawOf(item)]));
  if (!(value instanceof Map)) settings.add(raw);
  return raw;
}

function parseValue(text: string): unknown {
  if ([...new Lexer().lex(text)].some((word) => word.startsWith("#"))) {
    throw new UserError(`${quoted(text)} would be cut short at the #. Put it in quotes.`);
  }
  try {
    return new YamlFile("", `value:\n ${text.replaceAll("\n", "\n ")}`).raw.get("value");
  } catch (error) {
    throw new UserError(`${quoted(text)} cannot be read: ${causeOf(error).replace(/^:[\d:]* +/, "")}`);
  }
}

/** An insert is named by its id, a scene by its name, and any item of a list by its number from 1. */
function namesIn(raw: Raw): string[] {
  if (raw instanceof Map) return [...raw.keys()];
  return raw.map((item, index) => String((item instanceof Map && (item.get("id") ?? item.get("name"))) || index + 1));
}

function placeOf(raw: Raw, part: string): string | number | undefined {
  const name = spelling(part, namesIn(raw));
  if (raw instanceof Map) return name;
  const index = name === undefined ? Number(part) - 1 : namesIn(raw).indexOf(name);
  return index in raw ? index : undefined;
}

function childOf(raw: Raw, part: string): unknown {
  const place = placeOf(raw, part);
  if (place === undefined) throw new UserError(`there is no ${quoted(part)}.${suggestion(part, namesIn(raw))}`);
  return raw instanceof Map ? raw.get(String(place)) : raw[Number(place)];
}

/** Keys that the new value leaves out stay as they are. A level alone is short for a send. */
function changed(old: unknown, value: unknown): unknown {
  if (!(old instanceof Map)) return value;
  if (typeof value === "string" && old.has("tap")) return old.set("level", value);
  if (!(value instanceof Map)) return value;
  for (const [written, item] of value) {
    const key = spelling(written, [...old.keys()]) ?? written;
    old.set(key, changed(old.get(key), item));
  }
  return old;
}

function move(parent: Raw, part: string, written: unknown): void {
  childOf(parent, part);
  if (settings.has(parent)) throw new UserError(`${quoted(part)} is not in a list.`);
  const items: unknown[] = [...parent];
  const place = placeOf(parent, part);
  const to = typeof written === "string" ? Number(written) - 1 : Number.NaN;
  if (!(to in items)) throw new UserError(`its place is a number from 1 to ${items.length}.`);
  const from = parent instanceof Map ? namesIn(parent).indexOf(String(place)) : Number(place);
  items.splice(to, 0, ...items.splice(from, 1));
  if (Array.isArray(parent)) {
    parent.splice(0, parent.length, ...items);
  } else {
    parent.clear();
    for (const [key, item] of items as [string, unknown][]) parent.set(key, item);
  }
}

function apply(command: Command, parent: Raw, part: string, value: unknown): void {
  const isNumber = Array.isArray(parent) && /^[1-9]\d*$/.test(part);
  const place = placeOf(parent, part);
  const isNew = place === undefined && (command === "add" || (command === "change" && settings.has(parent)));
  const old = isNew ? undefined : childOf(parent, part);
  if (command === "add" && Array.isArray(parent)) {
    if (!isNumber && place === undefined)
      throw new UserError("add to the list itself, with any id among the settings.");
    parent.splice(isNumber ? Number(part) - 1 : Number(place), 0, value);
  } else if (command === "add" && Array.isArray(old)) {
    old.push(value);
  } else if (command === "add" && !isNew) {
    throw new UserError(`there is a ${quoted(part)} already. /show/change changes it.`);
  } else if (Array.isArray(parent)) {
    parent.splice(Number(place), 1, ...(command === "remove" ? [] : [changed(old, value)]));
  } else if (command === "remove") {
    parent.delete(String(place));
  } else {
    parent.set(String(place ?? part), changed(old, value));
  }
}

/** `text` is an address, and then any value in YAML. */
export function edited(show: Show, command: Command, text: string): Show {
  const [, address = "", written = ""] = /^(\S+)\s*(.*)$/s.exec(text) ?? [];
  const parts = address.split("/").filter(Boolean);
  const [first, second = ""] = parts;
  if (first === undefined) throw new UserError("this needs an address, such as /tracks/vox.");
  if (written === "" && command === "change") throw new UserError(`${address} needs a value.`);
  if (written !== "" && command === "remove") throw new UserError("this takes one address.");
  const sections = Object.keys(showSchema.shape) as (keyof Show)[];
  const section = spelling(first, sections) as keyof Show | undefined;
  if (!section) throw new UserError(`a show has no ${quoted(first)}.${suggestion(first, sections)}`);

  // Only one track is read again, where it can be: all of them would take too long.
  const next = copyOf(show);
  const isWithinTrack = section === "tracks" && !(command === "move" && parts.length === 2);
  const id = isWithinTrack ? spelling(second, [...show.tracks.keys()]) : undefined;
  const raw = new Map([
    [section as string, rawOf(id === undefined ? show[section] : new Map([[id, show.tracks.get(id)]]))],
  ]);
  settings.add(raw);
  const parent = parts.slice(0, -1).reduce((outer: Raw, part) => {
    const inner = childOf(outer, part);
    if (!isContainer(inner)) throw new UserError(`there is nothing inside ${quoted(part)}.`);
    return inner as Raw;
  }, raw);
  const [last, value] = [parts.at(-1) ?? first, written === "" ? new Map() : parseValue(written)];
  if (command === "move") move(parent, last, value);
  else apply(command, parent, last, value);

  const read = validated<unknown>(showSchema.shape[section], raw.get(section), (problems) =>
    refuseProblems(problems.map(({ path, message }) => ({ path: [section, ...path], message }))),
  );
  const track = id === undefined ? undefined : (read as Show["tracks"]).get(id);
  if (id === undefined) Reflect.set(next, section, read);
  else if (track) next.tracks.set(id, track);
  else next.tracks.delete(id);
  return command === "remove" ? pruned(next) : next;
}
