/** Which addresses a recall may change. A pattern covers an address and all below it; * matches any one part. */
import type { Scene } from "../../show/schema/scenes.js";
import type { Show } from "../../show/schema/show.js";

const partsOf = (address: string): string[] => address.toLowerCase().split("/").filter(Boolean);

/** Whether the address lies within the pattern, or the pattern within the address. */
const overlaps = (pattern: readonly string[], parts: readonly string[]): boolean =>
  pattern.every((part, index) => part === "*" || part === (parts[index] ?? part));

const covers = (pattern: readonly string[], parts: readonly string[]): boolean =>
  pattern.length <= parts.length && overlaps(pattern, parts);

/** Returns a test of whether an address, with everything below it, is in the scene's scope and not recall-safe. */
export function recallFilter({ safe, tracks }: Show, { scope }: Scene): (address: string) => boolean {
  const safeTracks = [...tracks].flatMap(([id, track]) => (track.safe ? `/tracks/${id}` : []));
  const [included, excluded] = [scope.map(partsOf), [...safe, ...safeTracks].map(partsOf)];
  return (address) => {
    const parts = partsOf(address);
    const isInScope = included.length === 0 || included.some((pattern) => covers(pattern, parts));
    return isInScope && !excluded.some((pattern) => overlaps(pattern, parts));
  };
}

export function unmatchedPatterns(patterns: readonly string[], addresses: Iterable<string>): string[] {
  const all = patterns.length > 0 ? [...addresses].map(partsOf) : [];
  return [...new Set(patterns)].filter((written) => {
    const pattern = partsOf(written);
    return !all.some((parts) => covers(pattern, parts));
  });
}
