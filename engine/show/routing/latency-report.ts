/** The latency plan as `lockstep latency` prints it. Figures are in samples, with the names of Thejane's paper. */
import { connectionsBy } from "../../latency/order.js";
import { type Plan, slowestPath } from "../../latency/plan.js";
import type { Show } from "../schema/show.js";
import { planShow } from "./graph.js";
import { plannedFrames } from "./insert-chains.js";

export interface LatencyReport {
  readonly rate: number;
  /** Whether the show starts with compensation on. The plan is given either way. */
  readonly on: boolean;
  readonly groups: Record<string, number>;
  readonly tracks: Record<string, { tl: number; hd: number; ind: number; od: Record<string, number> }>;
  readonly outputs: { track: string; group: string; delay: number }[];
  readonly keys: { from: string; to: string; processor: string; delay: number }[];
  /** The inserts along each group's slowest path. */
  readonly setBy: Record<string, { track: string; insert: string; samples: number }[]>;
}

const toRecord = <A, B>(map: ReadonlyMap<string, A>, convert: (value: A) => B): Record<string, B> =>
  Object.fromEntries([...map].map(([key, value]) => [key, convert(value)]));

export function latencyReport(show: Show, rateHz: number, plan: Plan = planShow(show, rateHz)): LatencyReport {
  const { connections } = plan;
  const sends = connections.filter(({ via }) => via === "send");
  const keys = connections.filter(({ via }) => via !== "send");
  const sendsFrom = connectionsBy("from", sends);
  const latentInserts = (track: string): LatencyReport["setBy"][string] =>
    (show.tracks.get(track)?.inserts ?? [])
      .map((insert) => ({ track, insert: insert.id, samples: plannedFrames(insert, rateHz) }))
      .filter(({ samples }) => samples > 0);
  return {
    rate: rateHz,
    on: show.pdc.on,
    groups: toRecord(plan.groups, ({ latency }) => latency),
    tracks: toRecord(plan.tracks, ({ id, latency, highestDelay, start }) => ({
      tl: latency,
      hd: highestDelay,
      ind: start ?? 0,
      od: Object.fromEntries(sendsFrom(id).map(({ to, delay }) => [to, delay])),
    })),
    outputs: [...plan.tracks.values()].flatMap(({ id, group, outputDelay }) =>
      group === undefined ? [] : [{ track: id, group, delay: outputDelay }],
    ),
    keys: keys.map(({ from, to, via, delay }) => ({ from, to, processor: via, delay })),
    setBy: toRecord(plan.groups, ({ setBy }) =>
      slowestPath(plan, setBy).flatMap(({ id, latent }) => (latent ? latentInserts(id) : [])),
    ),
  };
}
