/** Reads a show, and checks what the schema cannot: names that refer to tracks, loops and latency. */
import type { Path, Problem } from "../files/conform.js";
import { YamlFile } from "../files/document.js";
import { quoted } from "../files/errors.js";
import { spelling, suggestion } from "../files/suggest.js";
import { findLoop } from "../graph/order.js";
import { edgesOf, excessLatency, keysOf } from "../graph/routing.js";
import { groupProblems } from "./align-rules.js";
import { DEFAULT_RATE_HZ } from "./declarations.js";
import { prepareInserts } from "./inserts.js";
import type { Insert } from "./parameter.js";
import { bareShowSchema, type Show, showSchema, type Track } from "./schema.js";

/** More than this many wrong names are not worth a suggestion each. */
const MAX_PROBLEMS = 50;

/** Gives every reference to a track that track's own spelling. */
function resolveNames(show: Show): Problem[] {
  const ids = [...show.tracks.keys()];
  const problems: Problem[] = [];
  const resolve = (name: string, path: Path): string => {
    if (show.tracks.has(name) || problems.length >= MAX_PROBLEMS) return name;
    const found = spelling(name, ids);
    if (!found) problems.push({ path, message: `there is no track ${quoted(name)}.${suggestion(name, ids)}` });
    return found ?? name;
  };
  const resolveKeys = <T>(written: Map<string, T>, path: Path): Map<string, T> => {
    const resolved = new Map<string, T>();
    for (const [name, settings] of written) {
      const target = resolve(name, [...path, name]);
      if (resolved.has(target)) problems.push({ path: [...path, name], message: `"${target}" is given twice.` });
      resolved.set(target, settings);
    }
    return resolved;
  };
  for (const [id, group] of show.align) {
    group.tracks = resolveKeys(group.tracks, ["align", id, "tracks"]);
    if (group.reference !== undefined) group.reference = resolve(group.reference, ["align", id, "reference"]);
  }
  const groups: string[] = ["main"];
  for (const [id, track] of show.tracks) {
    track.to = resolveKeys(track.to, ["tracks", id, "to"]);
    for (const { from, path, settings } of keysOf(track)) {
      Reflect.set(settings, "key", resolve(from, ["tracks", id, ...path, "key"]));
    }
    track.delayGroup = spelling(track.delayGroup, groups) ?? track.delayGroup;
    if (!groups.includes(track.delayGroup)) groups.push(track.delayGroup);
  }
  return problems;
}

function loops(show: Show): Problem[] {
  const loop = findLoop([...show.tracks.keys()], edgesOf(show));
  const last = loop?.at(-1);
  if (!loop || !last) return [];
  const keys = loop
    .filter(({ via }) => via !== "send")
    .map(({ from, to, via }) => ` ${from} keys the ${via} of ${to}.`);
  const route = [last.to, ...loop.map(({ to }) => to)].join(" → ");
  const key = keysOf(show.tracks.get(last.to) as Track).find(({ via }) => via === last.via);
  return [
    {
      path: key ? ["tracks", last.to, ...key.path, "key"] : ["tracks", last.from, "to", last.to],
      message: `routing loop: ${route}.${keys.join("")} Remove one of these connections.`,
    },
  ];
}

/** `inserts`, by track, stand in for the file's own, whose presets and plug-ins may have changed since they were read. */
export function readShow(file: YamlFile, inserts?: ReadonlyMap<string, Insert[]>): Show {
  const show = file.parse(inserts ? bareShowSchema : showSchema);
  for (const [id, track] of show.tracks) track.inserts = inserts?.get(id) ?? track.inserts;
  file.refuse(resolveNames(show));
  file.refuse(loops(show));
  file.refuse(groupProblems(show).slice(0, MAX_PROBLEMS));
  return show;
}

/** The limit on latency is in seconds, and so needs the rate. */
export function checkLatency(file: YamlFile, show: Show, rateHz: number): void {
  prepareInserts(show, rateHz);
  const excess = excessLatency(show, rateHz);
  if (excess) file.refuse([{ path: ["tracks", excess.track, "inserts"], message: excess.message }]);
}

export function parseShow(file: YamlFile, rateHz: number = DEFAULT_RATE_HZ): Show {
  const show = readShow(file);
  checkLatency(file, show, rateHz);
  return show;
}

export function loadShow(path: string, rateHz?: number): Show {
  return parseShow(new YamlFile(path), rateHz);
}
