/** A show, seen as a graph. */

import { type Edge, type Plan, planLatency, slowestPath } from "../../latency/plan.js";
import { LIMITS } from "../../params/limits.js";
import type { Insert } from "../../params/parameter.js";
import { DYNAMICS } from "../../sections/index.js";
import type { Path } from "../../yaml/conform.js";
import { type Show, sectionKey, type Track } from "../schema/show.js";
import { actualFrames, chainFrames, chainsOf, keyTrackOf, placesOf, plannedFrames } from "./insert-chains.js";

/** A processor that listens to a track. */
interface Key {
  readonly from: string;
  readonly via: string;
  readonly path: Path;
  readonly settings: object;
  /** The inserts that its track's signal has been through by then. */
  readonly after: readonly Insert[];
}

export function keysOf(track: Track): Key[] {
  const sections = DYNAMICS.map((via) => ({
    from: sectionKey(track, via),
    via,
    path: [via],
    settings: track[via],
    after: [],
  }));
  const inserts = placesOf(track).map((place) => ({
    from: keyTrackOf(place),
    via: place.name,
    path: place.path,
    settings: place.insert,
    after: track.inserts.slice(0, track.inserts.indexOf(place.hosts[0] ?? place.insert)),
  }));
  return [...sections, ...inserts].flatMap(({ from, ...key }) => (from === undefined ? [] : [{ from, ...key }]));
}

/** Every send and key. A key hears its track's `pre` tap; a track that keys itself needs no edge. */
export function edgesOf(show: Show, latencyOf: (chain: readonly Insert[]) => number = () => 0): Edge[] {
  return [...show.tracks].flatMap(([id, track]) => [
    ...[...track.to].map(([to, { tap }]): Edge => ({ from: id, to, tap, via: "send" })),
    ...keysOf(track)
      .filter(({ from }) => from !== id)
      .map(({ from, via, after }): Edge => ({ from, to: id, tap: "pre", via, depth: latencyOf(after) })),
  ]);
}

export function planShow(show: Show, rateHz: number, framesOf = plannedFrames): Plan {
  const latencyOf = (chain: readonly Insert[]): number => chainFrames(chain, rateHz, framesOf);
  const nodes = [...show.tracks].map(([id, { inserts, output, delayGroup }]) => ({
    id,
    latency: latencyOf(inserts),
    group: output.length > 0 ? delayGroup : undefined,
  }));
  return planLatency(nodes, edgesOf(show, latencyOf));
}

interface Stretch {
  readonly track: string;
  readonly name: string;
  readonly frames: number;
}

function hostedStretches(show: Show, rateHz: number): Stretch[] {
  return [...show.tracks].flatMap(([track, settings]) =>
    placesOf(settings).flatMap(({ insert, name }) =>
      chainsOf(insert).map(([key, chain]) => ({
        track,
        name: `${track}/${name}/${key}`,
        frames: chainFrames(chain, rateHz, actualFrames),
      })),
    ),
  );
}

/** The shortest of the paths that are longer than the limit. */
function overlongPath(show: Show, rateHz: number, limitFrames: number): Stretch | undefined {
  const plan = planShow(show, rateHz, actualFrames);
  const node = [...plan.nodes.values()].find(
    ({ arrival, latency }) => arrival <= limitFrames && arrival + latency > limitFrames,
  );
  if (!node) return undefined;
  const tracks = slowestPath(plan, node).map(({ id }) => id);
  return { track: node.id, name: tracks.join(" → "), frames: node.arrival + node.latency };
}

/** A path, or a hosted chain, that has more latency than the limit, compensated or not. */
export function excessLatency(show: Show, rateHz: number): { track: string; message: string } | undefined {
  const limitFrames = LIMITS.pathLatencySeconds * rateHz;
  const found =
    overlongPath(show, rateHz, limitFrames) ?? hostedStretches(show, rateHz).find(({ frames }) => frames > limitFrames);
  if (!found) return undefined;
  const { track, name, frames } = found;
  const limit = `the limit of ${LIMITS.pathLatencySeconds} s (${limitFrames} samples at ${rateHz} Hz)`;
  return { track, message: `the path ${name} has ${frames} samples of latency, more than ${limit}.` };
}
