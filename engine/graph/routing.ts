/** A show, seen as a graph. */
import { effectOf } from "../effects/index.js";
import { KEYED_SECTIONS, LIMITS } from "../show/declarations.js";
import type { Insert, Show } from "../show/schema.js";
import { type Edge, type Plan, planLatency, slowestPath } from "./plan.js";

/** Every send and key. A key hears its track's `pre` tap; a track that keys itself needs no edge. */
export function edgesOf(show: Show): Edge[] {
  return [...show.tracks].flatMap(([id, track]) => [
    ...[...track.to].map(([to, { tap }]): Edge => ({ from: id, to, tap, via: "send" })),
    ...KEYED_SECTIONS.flatMap((via): Edge[] => {
      const { key } = track[via];
      return key === undefined || key === id ? [] : [{ from: key, to: id, tap: "pre", via }];
    }),
  ]);
}

const actualFrames = (insert: Insert, rateHz: number): number => effectOf(insert).latencyFrames(insert, rateHz);

/** The latency that an insert reports to the plan. */
export function plannedFrames(insert: Insert, rateHz: number): number {
  return insert.compensate ? actualFrames(insert, rateHz) : 0;
}

export function planShow(show: Show, rateHz: number, framesOf = plannedFrames): Plan {
  const nodes = [...show.tracks].map(([id, { inserts, output, delayGroup }]) => ({
    id,
    latency: inserts.reduce((sum, insert) => sum + framesOf(insert, rateHz), 0),
    group: output.length > 0 ? delayGroup : undefined,
  }));
  return planLatency(nodes, edgesOf(show));
}

/** The shortest of the paths that are longer than the limit, compensated or not, if any are. */
export function excessLatency(show: Show, rateHz: number): { track: string; message: string } | undefined {
  const plan = planShow(show, rateHz, actualFrames);
  const limitFrames = LIMITS.pathLatencySeconds * rateHz;
  const node = [...plan.nodes.values()].find(
    ({ arrival, latency }) => arrival <= limitFrames && arrival + latency > limitFrames,
  );
  if (!node) return undefined;
  const path = slowestPath(plan, node)
    .map(({ id }) => id)
    .join(" → ");
  const frames = node.arrival + node.latency;
  const limit = `the limit of ${LIMITS.pathLatencySeconds} s (${limitFrames} samples at ${rateHz} Hz)`;
  return { track: node.id, message: `the path ${path} has ${frames} samples of latency, more than ${limit}.` };
}
