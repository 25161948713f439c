/** Turns plain data into YAML in the style of the manual's examples. */
import { type Document, Lexer, type Node, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { formatNumber } from "../../params/units.js";
import { entriesOf, isContainer } from "../../show/data/plain-data.js";

/** A container with at most this many values is written on one line. */
const MAX_VALUES_ON_LINE = 8;

/** Characters that reading a file would change or drop, unless they are escaped. */
const FRAGILE = /[\u00a0\u202f\ufeff\u200b]/g;

export const escapeFragile = (quotedText: string): string =>
  quotedText.replace(FRAGILE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

export interface Style {
  readonly isJson: boolean;
  /** Where in the file the node goes. */
  readonly path: readonly string[];
}

export const styleAt = (style: Style, key: string): Style => ({ ...style, path: [...style.path, key] });

const countValues = (value: unknown): number =>
  isContainer(value) ? [...entriesOf(value).values()].reduce((sum: number, item) => sum + countValues(item), 0) : 1;

export function toYamlNode(value: unknown, style: Style): Node {
  if (!isContainer(value)) {
    const scalar = new Scalar(typeof value === "number" ? formatNumber(value, "") : String(value));
    const isQuoted =
      typeof value === "string" ? style.isJson || value.search(FRAGILE) >= 0 : style.isJson && value === -Infinity;
    if (isQuoted) scalar.type = Scalar.QUOTE_DOUBLE;
    return scalar;
  }
  const node = Array.isArray(value) ? new YAMLSeq() : new YAMLMap();
  for (const [key, item] of Array.isArray(value) ? value.entries() : entriesOf(value)) {
    const inner = toYamlNode(item, styleAt(style, String(key)));
    if (node instanceof YAMLSeq) node.items.push(inner);
    else node.items.push(new Pair(toYamlNode(key, style), inner));
  }
  // A scene's tracks are long and seldom read, so each goes on one line.
  const isTrackOfScene = style.path[0] === "scenes" && style.path.length >= "scenes/N/tracks/ID".split("/").length;
  const mayBeShort = style.path.length > 0 && (style.path.join() !== "scenes" || node.items.length === 0);
  node.flow = style.isJson || isTrackOfScene || (mayBeShort && countValues(value) <= MAX_VALUES_ON_LINE);
  return node;
}

/** Writes `{ a: 1 }` but `[1, 2]`. The yaml package pads both or neither, so the spaces in `[ ]` are removed here. */
export function toYamlText(document: Document, isJson: boolean): string {
  const text = escapeFragile(document.toString({ lineWidth: isJson ? 120 : 0, doubleQuotedAsJSON: isJson }));
  // The lexer adds a few control characters as marks of its own.
  const words = [...new Lexer().lex(text)].filter((word) => !["\x02", "\x18", "\x1f"].includes(word));
  return words.filter((word, i) => word !== " " || (words[i - 1] !== "[" && words[i + 1] !== "]")).join("");
}
