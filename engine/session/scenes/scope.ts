/** Which addresses a recall may change. A pattern covers an address and all below it; * matches any one part. */
import type { Scene } from "../../show/schema/scenes.js";
import type { Show } from "../../show/schema/show.js";

const partsOf = (address: string): string[] => address.toLowerCase().split("/").filter(Boolean);

/** Patterns as they are seen from one address, while a walk goes down through the show. */
export class Patterns {
  /** Whether a pattern covers this address, and so all below it. */
  readonly coversAll: boolean;

  private constructor(
    private readonly patterns: readonly (readonly string[])[],
    private readonly depth: number,
  ) {
    this.coversAll = patterns.some(({ length }) => length <= depth);
  }

  static of(patterns: readonly string[]): Patterns {
    return new Patterns(patterns.map(partsOf), 0);
  }

  /** Whether a pattern covers this address, or any below it. */
  get coversAny(): boolean {
    return this.patterns.length > 0;
  }

  within(key: string): Patterns {
    if (this.coversAll || !this.coversAny) return this;
    const [part, patterns, depth] = [key.toLowerCase(), this.patterns, this.depth];
    return new Patterns(
      patterns.filter((pattern) => pattern[depth] === part || pattern[depth] === "*"),
      depth + 1,
    );
  }
}

/** The safe list, and the tracks that are safe. */
export function safesOf({ safe, tracks }: Show): Patterns {
  const safeTracks = [...tracks].flatMap(([id, track]) => (track.safe ? `/tracks/${id}` : []));
  return Patterns.of([...safe, ...safeTracks]);
}

export const scopeOf = ({ scope }: Scene): Patterns => Patterns.of(scope.length > 0 ? scope : ["/"]);

export function unmatchedPatterns(patterns: readonly string[], addresses: Iterable<string>): string[] {
  const all = patterns.length > 0 ? [...addresses].map(partsOf) : [];
  return [...new Set(patterns)].filter((written) => {
    const pattern = partsOf(written);
    const covers = (parts: readonly string[]): boolean =>
      pattern.length <= parts.length && pattern.every((part, index) => part === "*" || part === parts[index]);
    return !all.some(covers);
  });
}
