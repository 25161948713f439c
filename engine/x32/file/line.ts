/** One line of a scene file: a path, and then values that are read by their index, from 0. */
import { printable, quoted, UserError } from "../../util/errors.js";

type Range = readonly [min: number, max: number];

const LEVEL_RANGE_DB: Range = [-Infinity, 10];

export const oneTo = (count: number): number[] => Array.from({ length: count }, (_, index) => index + 1);

/** The desk writes 1390 as 1k39, and minus infinity as -oo. */
function parseNumber(word: string): number {
  if (word === "-oo") return -Infinity;
  if (/^\d+k\d*$/.test(word)) return Number(`${word.replace("k", ".")}e3`);
  return /^[+-]?\d+(\.\d+)?$/.test(word) ? Number(word) : Number.NaN;
}

export class Line {
  readonly path: string;
  readonly words: readonly string[];

  /** `location` is the file's name and the line's number, for messages. */
  constructor(
    readonly location: string,
    text: string,
  ) {
    // The desk does not escape a quote in a name, so a name runs to the last quote of its line.
    const [path = "", ...words] = text.match(/".*"|\S+/gs) ?? [];
    this.path = path;
    this.words = words;
  }

  fail(cause: string): never {
    throw new UserError(`${this.location}  ${printable(this.path).slice(0, 80)}: ${cause}`);
  }

  /** Reads one value, or throws. `parse` returns undefined for a bad word, and `expected` describes a good one. */
  read<T>(index: number, expected: string, parse: (word: string) => T | undefined): T {
    const word = this.words[index];
    const value = word === undefined ? undefined : parse(word);
    const found = word === undefined ? "the line ends before it" : `it is ${quoted(word)}`;
    return value ?? this.fail(`value ${index + 1} should be ${expected}, but ${found}.`);
  }

  choice<const T extends string>(index: number, options: readonly T[]): T {
    return this.read(index, `one of ${options.join(", ")}`, (word) => options.find((option) => option === word));
  }

  tableKey<T extends string>(index: number, table: Readonly<Record<T, unknown>>): T {
    return this.choice(index, Object.keys(table) as T[]);
  }

  isOn(index: number): boolean {
    return this.choice(index, ["ON", "OFF"]) === "ON";
  }

  number(index: number, [min, max]: Range): number {
    return this.read(index, `a number from ${min === -Infinity ? "-oo" : min} to ${max}`, (word) => {
      const value = parseNumber(word);
      return value >= min && value <= max ? value : undefined;
    });
  }

  integer(index: number, max: number): number {
    return this.read(index, `a whole number up to ${max}`, (word) =>
      /^\d+$/.test(word) && Number(word) <= max ? Number(word) : undefined,
    );
  }

  levelDb(index: number): number {
    return this.number(index, LEVEL_RANGE_DB);
  }

  /** Reads a pan, as -1 to 1. */
  pan(index: number): number {
    return this.number(index, [-100, 100]) / 100;
  }

  text(index: number): string {
    return printable(this.read(index, "a name in quotes", (word) => /^"(.*)"$/s.exec(word)?.[1])).trim();
  }

  /** Reads a mask such as %0101 as group numbers. Its last bit is group 1. */
  groups(index: number, count: number): number[] {
    return this.read(index, `% and ${count} bits`, (word) =>
      new RegExp(`^%[01]{${count}}$`).test(word) ? oneTo(count).filter((group) => word.at(-group) === "1") : undefined,
    );
  }
}

/** Reads the `delay` line of a channel or an output. A delay that is off is 0. */
export function readDelayMs(line: Line): number {
  const delayMs = line.number(1, [0, 500]);
  return line.isOn(0) ? delayMs : 0;
}
