/** Repeatable white noise in -1..1, by Marsaglia's xorshift. The seed is any whole number but 0. */
export function seededNoise(seed: number): () => number {
  let state = Math.imul(seed, 0x9e3779b1);
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return state / 2 ** 31;
  };
}
