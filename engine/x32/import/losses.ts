/** What could not be carried over, by kind. */

/** Records a loss for the strip at hand. `detail` follows its id. */
export type Lose = (kind: string, detail?: string) => void;

/** Three or more in a row are a range: ch1, ch2, ch3 is ch1-3. */
function ranges(places: readonly string[]): string {
  const next = (place: string): string => place.replace(/\d+$/, (number) => String(Number(number) + 1));
  const runs: string[][] = [];
  for (const place of places) {
    const run = runs.at(-1);
    if (run && next(run.at(-1) ?? "") === place) run.push(place);
    else runs.push([place]);
  }
  return runs.flatMap((run) => (run.length < 3 ? run : `${run[0]}-${run.at(-1)?.match(/\d+$/)}`)).join(", ");
}

export class Losses {
  private readonly places = new Map<string, Set<string>>();

  add(kind: string, place: string): void {
    this.places.set(kind, (this.places.get(kind) ?? new Set<string>()).add(place));
  }

  of(id: string): Lose {
    return (kind, detail) => this.add(kind, detail ? `${id} (${detail})` : id);
  }

  /** A kind that says "louder" is a hazard, and comes first. */
  lines(): string[] {
    const rank = (kind: string): number => (kind.includes("louder") ? 0 : 1);
    return [...this.places]
      .sort(([a], [b]) => rank(a) - rank(b))
      .map(([kind, places]) => `${kind}: ${ranges([...places])}`);
  }
}

export const signedDb = (db: number): string => `${db > 0 ? "+" : ""}${db} dB`;
