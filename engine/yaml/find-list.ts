/** Finds the items of a top-level list without parsing them. Odd YAML can mislead this, so check what it finds. */
import { LONGEST_COLLECTION } from "./parse.js";

export interface Span {
  readonly start: number;
  readonly end: number;
}

const codeOf = (character: string): number => character.charCodeAt(0);
const [SPACE, HASH, QUOTE, APOSTROPHE, BACKSLASH] = [..." #\"'\\"].map(codeOf) as [number, ...number[]];
const [OPEN_MAP, CLOSE_MAP, OPEN_LIST, CLOSE_LIST] = [..."{}[]"].map(codeOf);
/** Inside a word a quotation mark is an ordinary character. */
const BEFORE_QUOTED = new Set([..."{[,:"].map(codeOf));

/** The offset of the first character from `from` on that is neither white space nor in a comment. */
function skipBlank(text: string, from: number): number {
  let at = from;
  while (text.charCodeAt(at) <= SPACE || text[at] === "#") at = text[at] === "#" ? lineEnd(text, at) : at + 1;
  return at;
}

const lineEnd = (text: string, from: number): number => (text.indexOf("\n", from) + 1 || text.length + 1) - 1;

/** Calls `visit` at each bracket, with the number that are open around it, until it returns true or all are closed. */
function scanBrackets(text: string, from: number, visit: (at: number, depth: number, opens: boolean) => boolean): void {
  for (let at = from, depth = 0, previous = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= SPACE) continue;
    if (code === HASH && text.charCodeAt(at - 1) <= SPACE) {
      at = lineEnd(text, at);
      continue;
    }
    if (code === OPEN_MAP || code === OPEN_LIST) {
      if (visit(at, depth++, true)) return;
    } else if (code === CLOSE_MAP || code === CLOSE_LIST) {
      if (visit(at, --depth, false) || depth === 0) return;
    } else if ((code === QUOTE || code === APOSTROPHE) && (BEFORE_QUOTED.has(previous) || previous === APOSTROPHE)) {
      for (at++; at < text.length && text.charCodeAt(at) !== code; at++) {
        if (code === QUOTE && text.charCodeAt(at) === BACKSLASH) at++;
      }
    }
    previous = code;
  }
}

/** Whether the whole text is in braces, as JSON is. */
export const isInBraces = (text: string): boolean => text[skipBlank(text, 0)] === "{";

/** Enough text to hold a key and the white space around its colon. */
const KEY_REACH = 100;

/** Where the collection under a top-level key starts. `key` is a word, which may be written in any letter case. */
export function findValue(text: string, key: string): number | undefined {
  const keyPattern = `["']?${key}["']? *:`;
  if (!isInBraces(text)) {
    const match = new RegExp(`^${keyPattern}(?=\\s)`, "im").exec(text);
    return match ? skipBlank(text, match.index + match[0].length) : undefined;
  }
  const endsInKey = new RegExp(`[\\s{,]${keyPattern}\\s*$`, "i");
  let found: number | undefined;
  scanBrackets(text, 0, (at, depth, opens) => {
    if (opens && depth === 1 && endsInKey.test(text.slice(Math.max(0, at - KEY_REACH), at))) found = at;
    return found !== undefined;
  });
  return found;
}

function flowItems(text: string, from: number): Span[] {
  const items: Span[] = [];
  let start = from;
  scanBrackets(text, from, (at, depth, opens) => {
    if (depth === 1 && opens) start = at;
    else if (depth === 1) items.push({ start, end: at + 1 });
    return items.length > LONGEST_COLLECTION;
  });
  return items;
}

/** An item has every line that is indented past its dash. Other comments and blank lines lie between the items. */
function blockItems(text: string, firstDash: number): Span[] {
  const items: { start: number; end: number }[] = [];
  const from = text.lastIndexOf("\n", firstDash) + 1;
  for (let start = from, end = 0; start < text.length && items.length <= LONGEST_COLLECTION; start = end + 1) {
    end = lineEnd(text, start);
    let at = start;
    while (text.charCodeAt(at) === SPACE) at++;
    const [pastDash, last] = [at - start - (firstDash - from), items.at(-1)];
    // A tab cannot indent, but it may be on a blank line or before a comment.
    while (text[at] === "\t" || text[at] === " ") at++;
    if (at === end) continue;
    if (pastDash > 0 && last) last.end = end;
    else if (pastDash === 0 && /^-\s/.test(text.slice(at, at + 2))) items.push({ start, end });
    else if (text[at] !== "#") break;
  }
  return items;
}

/** An item of a block list starts with its indentation and its dash. In brackets, only maps and lists are found. */
export function findList(text: string, key: string): Span[] {
  const at = findValue(text, key) ?? text.length;
  if (text[at] === "[") return flowItems(text, at);
  return text[at] === "-" ? blockItems(text, at) : [];
}
