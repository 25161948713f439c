/**
 * Reads plain YAML, as programs write it: maps, lists, comments, and scalars that fit on a line. That includes JSON.
 * The result equals `YamlFile.raw`. The yaml package is needed for all else, but takes 50 times the time and memory.
 */
import { LONGEST_COLLECTION, MAX_DEPTH } from "./parse.js";

/** The text has an error at `offset`, or something that only the yaml package reads, such as an anchor. */
export class NotPlain extends Error {
  constructor(readonly offset: number) {
    super("this is not plain YAML");
  }
}

const codeOf = (character: string): number => character.charCodeAt(0);
const [TAB, NEWLINE, SPACE, HASH, COMMA, DASH, DOT, COLON, QUOTE, APOSTROPHE] = [..."\t\n #,-.:\"'"].map(codeOf);
const [OPEN_MAP, CLOSE_MAP, OPEN_LIST, CLOSE_LIST] = [..."{}[]"].map(codeOf);

/** A table of the ASCII characters, with 1 for each that matches. */
const tableOf = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 128 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));
const CANNOT_START = tableOf(/[\p{Cc} ?:,[\]{}#&*!|>'"%@`]/u);
const ENDS_IN_BLOCK = tableOf(/[\p{Cc}:#]/u);
const ENDS_IN_FLOW = tableOf(/[\p{Cc}:#,[\]{}]/u);
const IN_WORD = tableOf(/[\w./\\-]/);
const AFTER_DASH = tableOf(/[\w.]/);

const QUOTED = /"[^"\\\n]*(?:\\.[^"\\\n]*)*"|'[^'\n]*(?:''[^'\n]*)*'/y;
/** YAML limits a key to about this many characters. */
const MAX_KEY_LENGTH = 1000;

class PlainReader {
  private at = 0;
  private lineStart = 0;

  /** The value of each `{ … }` that fills the rest of a line, by its text. */
  readonly lines = new Map<string, unknown>();

  constructor(
    private readonly text: string,
    private readonly knownLines?: ReadonlyMap<string, unknown>,
  ) {}

  read(): unknown {
    this.skip();
    const value = this.block(-1, 0);
    if (this.at < this.text.length) this.stop();
    return value;
  }

  private stop(): never {
    throw new NotPlain(this.at);
  }

  private code(ahead = 0): number {
    return this.at + ahead < this.text.length ? this.text.charCodeAt(this.at + ahead) : 0;
  }

  /** Is -1 at the end of the text, which closes every block. */
  private get column(): number {
    return this.at < this.text.length ? this.at - this.lineStart : -1;
  }

  /** Passes over spaces, line ends and comments. Returns whether it came to a new line, or to the end. */
  private skip(isInFlow = false, allowsTabs = false): boolean {
    const { text, lineStart } = this;
    for (; this.at < text.length; this.at++) {
      const code = text.charCodeAt(this.at);
      if (code === SPACE || (code === TAB && allowsTabs)) continue;
      if (code === NEWLINE) this.lineStart = this.at + 1;
      else if (code === HASH && (this.at === this.lineStart ? !isInFlow : this.code(-1) === SPACE)) {
        this.at = (text.indexOf("\n", this.at) + 1 || text.length + 1) - 2;
      } else return this.lineStart !== lineStart;
    }
    return true;
  }

  private scalar(ends: Uint8Array): string {
    const { text, at: start } = this;
    const first = this.code();
    if (first === QUOTE || first === APOSTROPHE) return this.quoted();
    if (CANNOT_START[first] || (first === DASH && !AFTER_DASH[this.code(1)])) this.stop();
    if (first === DOT && text.startsWith("...", start)) this.stop();
    let end = start + 1;
    for (; end < text.length; end++) {
      const code = text.charCodeAt(end);
      if (code < ends.length && ends[code] && !this.isInWord(end)) break;
    }
    while (text.charCodeAt(end - 1) === SPACE) end--;
    this.at = end;
    return text.slice(start, end);
  }

  /** Whether this is a colon or a hash that is part of a word, as in 19:30 or F#m. */
  private isInWord(at: number): boolean {
    const { text } = this;
    const code = text.charCodeAt(at);
    return code === COLON ? !!IN_WORD[text.charCodeAt(at + 1)] : code === HASH && text.charCodeAt(at - 1) !== SPACE;
  }

  private quoted(): string {
    QUOTED.lastIndex = this.at;
    if (!QUOTED.test(this.text)) this.stop();
    let value = this.text.slice(this.at + 1, QUOTED.lastIndex - 1);
    try {
      if (this.code() === APOSTROPHE) value = value.replaceAll("''", "'");
      else if (value.includes("\\")) value = JSON.parse(`"${value}"`);
    } catch {
      this.stop();
    }
    this.at = QUOTED.lastIndex;
    return value;
  }

  private isMark(code: number | undefined): boolean {
    const next = this.code(1);
    return this.code() === code && (next === SPACE || next === NEWLINE);
  }

  /** Reads a key and its colon. JSON needs no space after that. */
  private key(map: Map<string, unknown>, ends: Uint8Array): string {
    const start = this.at;
    const key = this.scalar(ends);
    const isJson = ends === ENDS_IN_FLOW && this.text.charCodeAt(start) === QUOTE && this.code() === COLON;
    if (!isJson && !this.isMark(COLON)) this.stop();
    if (key === "<<" || map.has(key) || map.size >= LONGEST_COLLECTION || this.at - start > MAX_KEY_LENGTH) this.stop();
    this.at++;
    return key;
  }

  /** `parent` is the column of the block around this. Further lines must start to the right of it. */
  private skipInFlow(parent: number): void {
    if (this.skip(true, parent < 0) && this.column <= parent) this.stop();
  }

  private flow(parent: number, depth: number, ends = ENDS_IN_FLOW): unknown {
    const opening = this.code();
    if (opening !== OPEN_MAP && opening !== OPEN_LIST) return this.scalar(ends);
    if (depth > MAX_DEPTH / 2) this.stop();
    const items = opening === OPEN_MAP ? new Map<string, unknown>() : ([] as unknown[]);
    const closing = opening === OPEN_MAP ? CLOSE_MAP : CLOSE_LIST;
    this.at++;
    this.skipInFlow(parent);
    while (this.code() !== closing) {
      if (items instanceof Map) {
        const key = this.key(items, ENDS_IN_FLOW);
        this.skipInFlow(parent);
        items.set(key, this.flow(parent, depth + 1));
      } else if (items.push(this.flow(parent, depth + 1)) > LONGEST_COLLECTION) this.stop();
      this.skipInFlow(parent);
      if (this.code() === closing) break;
      if (this.code() !== COMMA) this.stop();
      this.at++;
      this.skipInFlow(parent);
    }
    this.at++;
    return items;
  }

  /** Reads a value that is the last thing on its line. */
  private restOfLine(parent: number, depth: number): unknown {
    const end = this.knownLines && this.code() === OPEN_MAP ? this.text.indexOf("\n", this.at) : -1;
    const line = end < 0 ? "" : this.text.slice(this.at, end);
    const known = this.knownLines?.get(line);
    if (known) this.at = end;
    const value = known ?? this.flow(parent, depth, ENDS_IN_BLOCK);
    if (this.at === end) this.lines.set(line, value);
    return this.skip() ? value : this.stop();
  }

  private isAtKey(): boolean {
    const start = this.at;
    if (this.code() === OPEN_MAP || this.code() === OPEN_LIST) return false;
    this.scalar(ENDS_IN_BLOCK);
    const isKey = this.code() === COLON;
    this.at = start;
    return isKey;
  }

  private block(parent: number, depth: number): unknown {
    const { column } = this;
    if (column <= parent || depth > MAX_DEPTH / 2) this.stop();
    if (this.isMark(DASH)) return this.blockList(depth);
    if (!this.isAtKey()) return this.restOfLine(parent, depth);
    const map = new Map<string, unknown>();
    while (this.column === column) {
      const key = this.key(map, ENDS_IN_BLOCK);
      if (!this.skip()) map.set(key, this.restOfLine(column, depth + 1));
      // A list need not be indented below its key.
      else if (this.column === column && this.isMark(DASH)) map.set(key, this.blockList(depth + 1));
      else map.set(key, this.block(column, depth + 1));
    }
    return map;
  }

  private blockList(depth: number): unknown[] {
    const { column } = this;
    const list: unknown[] = [];
    while (this.column === column && this.isMark(DASH)) {
      this.at++;
      this.skip();
      if (list.push(this.block(column, depth + 1)) > LONGEST_COLLECTION) this.stop();
    }
    return list;
  }
}

/** Returns only maps, lists and strings, or throws `NotPlain`. */
export const readPlainYaml = (text: string): unknown => new PlainReader(text).read();

/** Like `readPlainYaml`, for a row of similar texts. A line that the text before had too gives the same object. */
export function similarTextReader(): (text: string) => unknown {
  let knownLines: ReadonlyMap<string, unknown> = new Map();
  return (text) => {
    const reader = new PlainReader(text, knownLines);
    knownLines = reader.lines;
    return reader.read();
  };
}
