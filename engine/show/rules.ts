/** What the schema cannot check: names that refer to tracks, loops, and what may not be shared. */
import { effectOf } from "../effects/index.js";
import { GROUPS } from "../features/index.js";
import { findLoop } from "../latency/order.js";
import { LIMITS } from "../params/limits.js";
import type { Declarations } from "../params/parameter.js";
import { SECTION_PARAMETERS } from "../sections/index.js";
import { quoted } from "../util/errors.js";
import { matchName, suggestion } from "../util/suggest.js";
import type { KeyPath, Problem } from "../yaml/conform.js";
import { alignProblems } from "./align-rules.js";
import { outputProblems } from "./routing/channels.js";
import { connectionsOf, keysOf } from "./routing/graph.js";
import { type InsertLocation, locateInserts } from "./routing/insert-chains.js";
import { DEFAULT_DELAY_GROUP } from "./schema/declarations.js";
import { sceneClash } from "./schema/scenes.js";
import type { Show, Track } from "./schema/show.js";

/** Problems past this many are dropped, because it is not worth finding a suggestion for each. */
const MAX_PROBLEMS = 50;

/** Rewrites each reference to a track with the spelling of the track's id, and reports unknown tracks. */
function resolveNames(show: Show): Problem[] {
  const ids = [...show.tracks.keys()];
  const problems: Problem[] = [];
  const resolve = (name: string, path: KeyPath): string => {
    if (show.tracks.has(name) || problems.length >= MAX_PROBLEMS) return name;
    const found = matchName(name, ids);
    if (!found) problems.push({ path, message: `there is no track ${quoted(name)}.${suggestion(name, ids)}` });
    return found ?? name;
  };
  const resolveKeys = <T>(written: Map<string, T>, path: KeyPath): Map<string, T> => {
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
  for (const { name: kind } of GROUPS) {
    for (const [id, group] of show[kind]) group.tracks = resolveKeys(group.tracks, [kind, id, "tracks"]);
  }
  const delayGroups: string[] = [DEFAULT_DELAY_GROUP];
  for (const [id, track] of show.tracks) {
    track.to = resolveKeys(track.to, ["tracks", id, "to"]);
    for (const { from, path, settings } of keysOf(track)) {
      Reflect.set(settings, "key", resolve(from, ["tracks", id, ...path, "key"]));
    }
    track.delayGroup = matchName(track.delayGroup, delayGroups) ?? track.delayGroup;
    if (!delayGroups.includes(track.delayGroup)) delayGroups.push(track.delayGroup);
  }
  return problems;
}

function loops(show: Show): Problem[] {
  const loop = findLoop([...show.tracks.keys()], connectionsOf(show));
  const last = loop?.at(-1);
  if (!loop || !last) return [];
  const keys = loop
    .filter(({ via }) => via !== "send")
    .map(({ from, to, via }) => ` ${from} keys the ${via} of ${to}.`);
  const loopText = [last.to, ...loop.map(({ to }) => to)].join(" → ");
  const key = keysOf(show.tracks.get(last.to) as Track).find(({ via }) => via === last.via);
  const path = key ? ["tracks", last.to, ...key.path, "key"] : ["tracks", last.from, "to", last.to];
  return [{ path, message: `routing loop: ${loopText}.${keys.join("")} Remove one of these connections.` }];
}

function trackCount({ tracks: { size } }: Show): Problem[] {
  if (size === 0) return [{ path: ["tracks"], message: "a show needs at least one track." }];
  const message = `there are more than the limit of ${LIMITS.tracks} tracks.`;
  return size > LIMITS.tracks ? [{ path: ["tracks"], message }] : [];
}

/** The schema checks these limits in a file, but a merge of two valid shows can also exceed them. */
function overfullLists(show: Show): Problem[] {
  const overLimit = (path: KeyPath, count: number, limit: number): Problem[] =>
    count > limit ? [{ path, message: `there are more than the limit of ${limit}.` }] : [];
  const overfull = (declarations: Declarations, settings: object, path: KeyPath): Problem[] =>
    Object.entries(declarations).flatMap(([key, spec]) =>
      spec.kind === "list" ? overLimit([...path, key], Reflect.get(settings, key).length, spec.max) : [],
    );
  const insertProblems = ({ insert, chain, path }: InsertLocation, track: KeyPath): Problem[] => [
    ...overLimit([...track, ...path.slice(0, -1)], chain.length, LIMITS.inserts),
    ...(chain.find(({ id }) => id === insert.id) === insert
      ? []
      : [{ path: [...track, ...path], message: `two inserts are named "${insert.id}".` }]),
    ...overfull(effectOf(insert).parameters, insert, [...track, ...path]),
  ];
  return [
    ...GROUPS.flatMap(({ name }) => overLimit([name], show[name].size, LIMITS.groups)),
    ...[...show.align].flatMap(([id, { tracks }]) => overLimit(["align", id], tracks.size, LIMITS.alignedTracks)),
    ...[...show.tracks].flatMap(([id, track]) => [
      ...overfull(SECTION_PARAMETERS, track, ["tracks", id]),
      ...locateInserts(track).flatMap((location) => insertProblems(location, ["tracks", id])),
    ]),
  ];
}

const sceneClashes = ({ scenes }: Show): Problem[] =>
  scenes.flatMap((_, index) => {
    const message = sceneClash(scenes, index);
    return message === undefined ? [] : [{ path: ["scenes", index], message }];
  });

/** Returns the problems of the first broken rule only, as later rules rely on it. Also corrects the case of names. */
export function findShowProblems(show: Show): Problem[] {
  for (const rule of [trackCount, overfullLists, resolveNames, loops, alignProblems, outputProblems, sceneClashes]) {
    const problems = rule(show);
    if (problems.length > 0) return problems.slice(0, MAX_PROBLEMS);
  }
  return [];
}
