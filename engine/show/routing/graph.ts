/** A show as a graph of tracks and connections, for the latency plan. */
import { type Connection, type Plan, planLatency, slowestPath } from "../../latency/plan.js";
import { LIMITS } from "../../params/limits.js";
import type { Insert } from "../../params/parameter.js";
import { DYNAMICS } from "../../sections/index.js";
import type { KeyPath } from "../../yaml/conform.js";
import { type Show, sectionKey, type Track } from "../schema/show.js";
import {
  actualFrames,
  allInserts,
  chainFrames,
  chainsOf,
  keyTrackOf,
  locateInserts,
  plannedFrames,
} from "./insert-chains.js";

/** The side chain of a section or an insert. `from` is the track that it listens to. */
interface Key {
  readonly from: string;
  readonly via: string;
  readonly path: KeyPath;
  readonly settings: object;
  /** The inserts that come before the keyed processor in its own track. */
  readonly preceding: readonly Insert[];
}

export function keysOf(track: Track): Key[] {
  if (track.inserts.length === 0 && DYNAMICS.every((via) => sectionKey(track, via) === undefined)) return [];
  const sections = DYNAMICS.map((via) => ({
    from: sectionKey(track, via),
    via,
    path: [via],
    settings: track[via],
    preceding: [],
  }));
  const inserts = locateInserts(track).map((location) => ({
    from: keyTrackOf(location),
    via: location.name,
    path: location.path,
    settings: location.insert,
    preceding: track.inserts.slice(0, track.inserts.indexOf(location.hosts[0] ?? location.insert)),
  }));
  return [...sections, ...inserts].flatMap(({ from, ...key }) => (from === undefined ? [] : [{ from, ...key }]));
}

type LatencyOf = (chain: readonly Insert[]) => number;

/** A track's sends, and the keys into it. A key comes from its source's `pre` tap. A track that keys itself has none. */
export function connectionsOfTrack(id: string, track: Track, latencyOf: LatencyOf = () => 0): Connection[] {
  const connections: Connection[] = [];
  for (const [to, { tap }] of track.to) connections.push({ from: id, to, tap, via: "send", depth: 0 });
  for (const { from, via, preceding } of keysOf(track)) {
    if (from !== id) connections.push({ from, to: id, tap: "pre", via, depth: latencyOf(preceding) });
  }
  return connections;
}

export function connectionsOf(show: Show, latencyOf?: LatencyOf): Connection[] {
  const connections: Connection[] = [];
  for (const [id, track] of show.tracks) connections.push(...connectionsOfTrack(id, track, latencyOf));
  return connections;
}

export function planShow(show: Show, rateHz: number, framesOf = plannedFrames): Plan {
  const latencyOf = (chain: readonly Insert[]): number => chainFrames(chain, rateHz, framesOf);
  const tracks = [...show.tracks].map(([id, { inserts, output, delayGroup }]) => ({
    id,
    latency: latencyOf(inserts),
    group: output.length > 0 ? delayGroup : undefined,
  }));
  return planLatency(tracks, connectionsOf(show, latencyOf));
}

interface PathLatency {
  readonly track: string;
  readonly name: string;
  readonly frames: number;
}

function hostedPaths(show: Show, rateHz: number): PathLatency[] {
  return [...show.tracks].flatMap(([track, settings]) =>
    locateInserts(settings).flatMap(({ insert, name }) =>
      chainsOf(insert).map(([key, chain]) => ({
        track,
        name: `${track}/${name}/${key}`,
        frames: chainFrames(chain, rateHz, actualFrames),
      })),
    ),
  );
}

/** The first path found whose latency passes the limit, up to the track at which it does so. */
function overlongPath(show: Show, rateHz: number, limitFrames: number): PathLatency | undefined {
  const plan = planShow(show, rateHz, actualFrames);
  const all = [...plan.tracks.values()];
  const last = all.find(({ arrival, latency }) => arrival <= limitFrames && arrival + latency > limitFrames);
  if (!last) return undefined;
  const tracks = slowestPath(plan, last).map(({ id }) => id);
  return { track: last.id, name: tracks.join(" → "), frames: last.arrival + last.latency };
}

/** Finds a path, or a hosted chain, that has more latency than the limit, whether it is compensated or not. */
export function excessLatency(show: Show, rateHz: number): { track: string; message: string } | undefined {
  const limitFrames = LIMITS.pathLatencySeconds * rateHz;
  // No path can be longer than all inserts together, and that sum needs no plan.
  if (chainFrames(allInserts(show), rateHz, actualFrames) <= limitFrames) return undefined;
  const found =
    overlongPath(show, rateHz, limitFrames) ?? hostedPaths(show, rateHz).find(({ frames }) => frames > limitFrames);
  if (!found) return undefined;
  const { track, name, frames } = found;
  const limit = `the limit of ${LIMITS.pathLatencySeconds} s (${limitFrames} samples at ${rateHz} Hz)`;
  return { track, message: `the path ${name} has ${frames} samples of latency, more than ${limit}.` };
}
