import { normaliseAddress } from "../../params/address.js";
import { matchName } from "../../util/suggest.js";

/** No control has a longer name. */
const MAX_WORDS = 32;

/**
 * Splits a typed line into an address, spelt as in `known` if it is there, and a value without its quotes.
 * A plug-in's control may have spaces in its name.
 */
export function splitLine(line: string, known: ReadonlyMap<string, unknown>): [address: string, value: string] {
  const find = (written: string): string | undefined =>
    known.has(written) ? written : matchName(normaliseAddress(written), [...known.keys()]);
  const after = (count: number): string =>
    line.replace(new RegExp(`^(?:\\S+\\s*){${count}}`), "").replace(/^"(.*)"$/, "$1");
  const words = line.split(/\s+/);
  for (let count = 1; count <= (line.includes("/controls/") ? Math.min(words.length, MAX_WORDS) : 1); count++) {
    const address = find(words.slice(0, count).join(" "));
    if (address !== undefined) return [address, after(count)];
  }
  return [words[0] ?? "", after(1)];
}
