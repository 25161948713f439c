/** Parses YAML, and stops early on a file that is far past a limit: parsing 8 MB to the end takes many seconds. */
import { Composer, CST, type Document, Lexer, Parser } from "yaml";

const MAX_ENTRIES = 1024;
/** A count near the limit is left to the schema, which knows the exact limit for each key. */
export const LONGEST_COLLECTION = 2 * MAX_ENTRIES;
export const MAX_DEPTH = 64;
/** The uses of one anchor. Enough for every track to share it, but too few for nested aliases that grow exponentially. */
export const MAX_ALIASES = 10_000;

// Failsafe leaves every scalar as text: the schema decides what is a number, so a track may be named 1984 or "no".
const OPTIONS = { schema: "failsafe", merge: true, uniqueKeys: false, logLevel: "error" } as const;

type FailAt = (offset: number, message: string) => never;

function checkSize(stack: readonly CST.Token[], failAt: FailAt): void {
  if (stack.length > MAX_DEPTH)
    failAt(stack[MAX_DEPTH]?.offset ?? 0, `this is nested past the limit of ${MAX_DEPTH} levels.`);
  let key: CST.Token | null | undefined;
  for (const token of stack) {
    if (!CST.isCollection(token)) continue;
    if (token.items.length > LONGEST_COLLECTION) {
      const name = CST.resolveAsScalar(key)?.value ?? "the file";
      failAt(key?.offset ?? 0, `${name}: there are more than the limit of ${MAX_ENTRIES} entries.`);
    }
    key = token.items.at(-1)?.key ?? key;
  }
}

/** The yaml package counts too, but only after minutes, and it does not say where. */
function countAlias(lexeme: string, uses: Map<string, number>, offset: number, failAt: FailAt): void {
  const name = lexeme.slice(1);
  const count = lexeme[0] === "&" ? 0 : (uses.get(name) ?? 0) + 1;
  uses.set(name, count);
  if (count > MAX_ALIASES)
    failAt(offset, `this anchor is used more than the limit of ${MAX_ALIASES} times. Write the file without anchors.`);
}

function* tokensOf(text: string, failAt: FailAt): Generator<CST.Token> {
  const parser = new Parser();
  const uses = new Map<string, number>();
  for (const lexeme of new Lexer().lex(text)) {
    if (lexeme[0] === "&" || lexeme[0] === "*") countAlias(lexeme, uses, parser.offset, failAt);
    yield* parser.next(lexeme);
    checkSize(parser.stack, failAt);
  }
  yield* parser.end();
}

export function parseYaml(text: string, failAt: FailAt): Document {
  const documents = new Composer(OPTIONS).compose(tokensOf(text, failAt), true, text.length);
  const [document, second] = documents as Iterable<Document.Parsed> as [Document.Parsed, Document.Parsed?];
  const [error] = document.errors;
  if (error) failAt(error.pos[0], `${error.message}.`);
  if (second) failAt(second.range[0], "a file holds one document; remove this second one.");
  return document;
}
