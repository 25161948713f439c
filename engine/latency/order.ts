/** The order in which tracks can be processed. */

export interface Arrow {
  readonly from: string;
  readonly to: string;
}

/** The arrows that leave (`from`) or enter (`to`) each track. */
export function arrowsBy<A extends Arrow>(end: keyof Arrow, arrows: readonly A[]): (id: string) => readonly A[] {
  const groups = new Map<string, A[]>();
  for (const arrow of arrows) {
    const group = groups.get(arrow[end]);
    if (group) group.push(arrow);
    else groups.set(arrow[end], [arrow]);
  }
  return (id) => groups.get(id) ?? [];
}

/** Each level hears only earlier levels, so its tracks can share a vector. Tracks in or after a loop are left out. */
export function levelsOf(ids: readonly string[], arrows: readonly Arrow[]): string[][] {
  const leaving = arrowsBy("from", arrows);
  const entering = arrowsBy("to", arrows);
  const awaited = new Map(ids.map((id) => [id, entering(id).length]));
  const levels: string[][] = [];
  for (let level = ids.filter((id) => awaited.get(id) === 0); level.length > 0; ) {
    levels.push(level);
    const next: string[] = [];
    for (const { to } of level.flatMap(leaving)) {
      const count = (awaited.get(to) ?? 0) - 1;
      awaited.set(to, count);
      if (count === 0) next.push(to);
    }
    level = next;
  }
  return levels;
}

/** The arrows of one loop, in the order that sound would take. */
export function findLoop<A extends Arrow>(ids: readonly string[], arrows: readonly A[]): A[] | undefined {
  const ordered = new Set(levelsOf(ids, arrows).flat());
  const entering = arrowsBy("to", arrows);
  // Every track left over is fed by another such track, so walking upstream must come round.
  const walked: A[] = [];
  for (let id = ids.find((candidate) => !ordered.has(candidate)); id !== undefined; id = walked.at(-1)?.from) {
    const start = walked.findIndex(({ to }) => to === id);
    if (start >= 0) return walked.slice(start).reverse();
    walked.push(
      ...entering(id)
        .filter(({ from }) => !ordered.has(from))
        .slice(0, 1),
    );
  }
  return undefined;
}
