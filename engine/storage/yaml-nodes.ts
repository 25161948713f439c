/** From plain data to YAML that reads like the manual's. */
import { type Document, Lexer, type Node, Pair, Scalar, YAMLMap, YAMLSeq } from "yaml";
import { formatNumber } from "../params/units.js";
import { entriesOf, isContainer } from "../show/data/containers.js";

/** About how much fits on a line. */
const LINE_VALUES = 8;

export interface Style {
  readonly isJson: boolean;
  /** Where in the file the node goes. */
  readonly path: readonly string[];
}

export const within = (style: Style, key: string): Style => ({ ...style, path: [...style.path, key] });

const countOf = (value: unknown): number =>
  isContainer(value) ? [...entriesOf(value).values()].reduce((sum: number, item) => sum + countOf(item), 0) : 1;

export function nodeOf(value: unknown, style: Style): Node {
  if (!isContainer(value)) {
    const scalar = new Scalar(typeof value === "number" ? formatNumber(value, "") : String(value));
    if (style.isJson && (typeof value === "string" || value === -Infinity)) scalar.type = Scalar.QUOTE_DOUBLE;
    return scalar;
  }
  const node = Array.isArray(value) ? new YAMLSeq() : new YAMLMap();
  for (const [key, item] of Array.isArray(value) ? value.entries() : entriesOf(value)) {
    const inner = nodeOf(item, within(style, String(key)));
    if (node instanceof YAMLSeq) node.items.push(inner);
    else node.items.push(new Pair(nodeOf(key, style), inner));
  }
  // A scene's tracks are long, and nobody reads them.
  const isTrackOfScene = style.path[0] === "scenes" && style.path.length >= "scenes/N/tracks/ID".split("/").length;
  node.flow = style.isJson || isTrackOfScene || (style.path.length > 0 && countOf(value) <= LINE_VALUES);
  return node;
}

/** The library pads both { } and [ ], or neither. */
export function textOf(document: Document, isJson: boolean): string {
  const text = document.toString({ lineWidth: isJson ? 120 : 0, doubleQuotedAsJSON: isJson });
  // The lexer adds a few control characters as marks of its own.
  const words = [...new Lexer().lex(text)].filter((word) => !["\x02", "\x18", "\x1f"].includes(word));
  return words.filter((word, at) => word !== " " || (words[at - 1] !== "[" && words[at + 1] !== "]")).join("");
}
