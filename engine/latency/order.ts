/** The order in which tracks can be processed. */
import { getOrInsert } from "../util/maps.js";

export interface Endpoints {
  readonly from: string;
  readonly to: string;
}

/** Returns a look-up of the connections that leave (`from`) or enter (`to`) each track. */
export function connectionsBy<C extends Endpoints>(
  end: keyof Endpoints,
  connections: readonly C[],
): (id: string) => readonly C[] {
  const groups = new Map<string, C[]>();
  for (const connection of connections) getOrInsert(groups, connection[end], () => []).push(connection);
  return (id) => groups.get(id) ?? [];
}

/**
 * The tracks in levels. A level is fed only by earlier levels, so its tracks can share a lane group.
 * Tracks in or after a feedback loop are left out.
 */
export function processingOrder(ids: readonly string[], connections: readonly Endpoints[]): string[][] {
  const leaving = connectionsBy("from", connections);
  const entering = connectionsBy("to", connections);
  const unorderedInputs = new Map(ids.map((id) => [id, entering(id).length]));
  const levels: string[][] = [];
  for (let level = ids.filter((id) => unorderedInputs.get(id) === 0); level.length > 0; ) {
    levels.push(level);
    const next: string[] = [];
    for (const { to } of level.flatMap(leaving)) {
      const count = (unorderedInputs.get(to) ?? 0) - 1;
      unorderedInputs.set(to, count);
      if (count === 0) next.push(to);
    }
    level = next;
  }
  return levels;
}

/** The connections of one feedback loop, in signal order. */
export function findLoop<C extends Endpoints>(ids: readonly string[], connections: readonly C[]): C[] | undefined {
  const ordered = new Set(processingOrder(ids, connections).flat());
  const entering = connectionsBy("to", connections);
  // Every track left over is fed by another such track, so a walk upstream must return to a track it has met.
  const walked: C[] = [];
  for (let id = ids.find((candidate) => !ordered.has(candidate)); id !== undefined; id = walked.at(-1)?.from) {
    const start = walked.findIndex(({ to }) => to === id);
    if (start >= 0) return walked.slice(start).reverse();
    const upstream = entering(id).find(({ from }) => !ordered.has(from));
    if (upstream) walked.push(upstream);
  }
  return undefined;
}
