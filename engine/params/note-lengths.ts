/** Lengths in bars, as musicians write them: 1/8, 1/8D (dotted) and 1/8T (triplet). */

const FEELS = [
  { mark: "T", factor: 2 / 3, words: /^(t|tri|trip|triplet)$/ },
  { mark: "", factor: 1, words: /^$/ },
  { mark: "D", factor: 3 / 2, words: /^(\.|d|dot|dotted)$/ },
] as const;

export const SHORTEST_BARS = 1 / 16;
export const LONGEST_BARS = 16;

/** The lengths that a knob steps through, shortest first. */
export const NOTES: readonly { readonly name: string; readonly bars: number }[] = Array.from(
  { length: Math.log2(LONGEST_BARS / SHORTEST_BARS) + 1 },
  (_, octave) => SHORTEST_BARS * 2 ** octave,
)
  .flatMap((plain) =>
    FEELS.map(({ mark, factor }) => ({ name: (plain < 1 ? `1/${1 / plain}` : plain) + mark, bars: plain * factor })),
  )
  .filter(({ bars }) => bars >= SHORTEST_BARS && bars <= LONGEST_BARS)
  .sort((a, b) => a.bars - b.bars);

/** Close enough, because OSC carries a triplet as a 32-bit float. */
export const noteName = (bars: number): string | undefined =>
  NOTES.find((note) => Math.abs(note.bars / bars - 1) < 1e-4)?.name;

/** Undefined for what is not written so. `text` is in lower case. */
export function parseNote(text: string): number | undefined {
  const [, before = "", top, bottom, after = ""] =
    /^([a-z]*) *(\d+)(?: *\/ *([1-9]\d*))? *([a-z]*|\.)$/.exec(text.replace(/ *(bars?|notes?)$/, "")) ?? [];
  const feel = FEELS.find(({ words }) => words.test(before + after));
  // "2." is the number two.
  if (top === undefined || !feel || (after === "." && bottom === undefined)) return undefined;
  return (Number(top) / Number(bottom ?? 1)) * feel.factor;
}
