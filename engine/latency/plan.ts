/**
 * Delay compensation, after Thejane (2006), extended with taps, keys and delay groups. All figures are in frames.
 * docs/latency.md has the equations.
 */

import { type Arrow, arrowsBy, levelsOf } from "./order.js";
import type { Tap } from "./taps.js";

export interface Node {
  readonly id: string;
  /** TL: the latency of its inserts. */
  readonly latency: number;
  /** Its delay group, if it has an output. */
  readonly group?: string;
}

export interface Edge extends Arrow {
  readonly tap: Tap;
  /** "send", or for a key the address of its processor within the track. */
  readonly via: string;
  /** For a key: the latency of the inserts that lie before its processor. */
  readonly depth?: number;
}

export interface NodePlan extends Node {
  /** A: the earliest that everything which feeds it can be there. */
  arrival: number;
  /** HD: the latency of the slowest way from here to an output. */
  highestDelay: number;
  /** T: how late its signal is on entering, which is also its input delay InD. Undefined if it reaches no output. */
  start?: number;
  outputDelay: number;
  /** The feed that sets `arrival`. */
  slowestFeed?: Edge;
}

export interface Plan {
  /** Each group's latency, and the output track that sets it. */
  readonly groups: ReadonlyMap<string, { readonly latency: number; readonly setBy: NodePlan }>;
  readonly nodes: ReadonlyMap<string, NodePlan>;
  /** In the order given, each with its delay OD. */
  readonly edges: readonly (Edge & { readonly delay: number })[];
}

export function planLatency(nodes: readonly Node[], edges: readonly Edge[]): Plan {
  const plans = new Map<string, NodePlan>(
    nodes.map((node) => [node.id, { ...node, arrival: 0, highestDelay: node.latency, outputDelay: 0 }]),
  );
  const planOf = (id: string): NodePlan => plans.get(id) as NodePlan;
  // A key is needed only once the signal has reached its processor, so this may be less than nothing.
  const latencyAlong = ({ from, tap, depth = 0 }: Edge): number => (tap === "input" ? 0 : planOf(from).latency) - depth;
  const leaving = arrowsBy("from", edges);
  const order = levelsOf([...plans.keys()], edges)
    .flat()
    .map(planOf);

  for (const edge of order.flatMap(({ id }) => leaving(id))) {
    const arrival = planOf(edge.from).arrival + latencyAlong(edge);
    const target = planOf(edge.to);
    if (arrival > target.arrival) Object.assign(target, { arrival, slowestFeed: edge });
  }

  const groups = new Map<string, { latency: number; setBy: NodePlan }>();
  for (const node of plans.values()) {
    const latency = node.arrival + node.latency;
    if (node.group !== undefined && latency > (groups.get(node.group)?.latency ?? -1)) {
      groups.set(node.group, { latency, setBy: node });
    }
  }

  for (const node of order.toReversed()) {
    const group = node.group === undefined ? undefined : groups.get(node.group);
    const ways = group ? [{ start: group.latency - node.latency, length: node.latency }] : [];
    for (const edge of leaving(node.id)) {
      const { start, highestDelay } = planOf(edge.to);
      if (start !== undefined)
        ways.push({ start: start - latencyAlong(edge), length: highestDelay + latencyAlong(edge) });
    }
    if (ways.length === 0) continue;
    node.start = Math.min(...ways.map(({ start }) => start));
    node.highestDelay = Math.max(...ways.map(({ length }) => length));
    if (group) node.outputDelay = group.latency - node.start - node.latency;
  }

  const delayOf = (edge: Edge): number => {
    const { start } = planOf(edge.to);
    return start === undefined ? 0 : start - (planOf(edge.from).start ?? 0) - latencyAlong(edge);
  };
  return { groups, nodes: plans, edges: edges.map((edge) => ({ ...edge, delay: delayOf(edge) })) };
}

/** The slowest path into and through `last`, first track first. `latent` is false where it leaves before the inserts. */
export function slowestPath(plan: Plan, last: NodePlan): { id: string; latent: boolean }[] {
  const path = [{ id: last.id, latent: true }];
  for (let edge = last.slowestFeed; edge; edge = plan.nodes.get(edge.from)?.slowestFeed) {
    path.unshift({ id: edge.from, latent: edge.tap !== "input" });
  }
  return path;
}
