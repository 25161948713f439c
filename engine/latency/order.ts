/** The order in which tracks can be processed. */
import { getOrInsert } from "../util/maps.js";

export interface Endpoints<Id = string> {
  readonly from: Id;
  readonly to: Id;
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
export function processingOrder<Id>(ids: readonly Id[], connections: Iterable<Endpoints<Id>>): Id[][] {
  const tracks = new Map(ids.map((id) => [id, { targets: [] as Id[], unorderedInputs: 0 }]));
  for (const { from, to } of connections) {
    tracks.get(from)?.targets.push(to);
    const target = tracks.get(to);
    if (target) target.unorderedInputs += 1;
  }
  const levels: Id[][] = [];
  for (let level = ids.filter((id) => tracks.get(id)?.unorderedInputs === 0); level.length > 0; ) {
    levels.push(level);
    const next: Id[] = [];
    for (const id of level) {
      for (const to of tracks.get(id)?.targets ?? []) {
        const target = tracks.get(to);
        if (target && --target.unorderedInputs === 0) next.push(to);
      }
    }
    level = next;
  }
  return levels;
}

/** The connections of one feedback loop, in signal order. */
export function findLoop<C extends Endpoints>(ids: readonly string[], connections: readonly C[]): C[] | undefined {
  const ordered = new Set(processingOrder(ids, connections).flat());
  if (ordered.size === ids.length) return undefined;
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
