/** Parses YAML, and gives up early on a file that is plainly past a limit: reading 8 MB to the end takes many seconds. */
import { Composer, CST, type Document, Lexer, type LineCounter, Parser } from "yaml";

const MAX_ENTRIES = 1024;
const MAX_DEPTH = 64;

// Failsafe leaves every scalar as text: the schema decides what is a number, so a track may be named 1984 or "no".
const OPTIONS = { schema: "failsafe", merge: true, uniqueKeys: false, logLevel: "error" } as const;

export type Refusal = (offset: number, message: string) => never;

function checkSize(open: readonly CST.Token[], refuse: Refusal): void {
  if (open.length > MAX_DEPTH)
    refuse(open[MAX_DEPTH]?.offset ?? 0, `this is nested past the limit of ${MAX_DEPTH} levels.`);
  let key: CST.Token | null | undefined;
  for (const token of open) {
    if (!CST.isCollection(token)) continue;
    // A count near the limit is left to the schema, which knows the exact one for each place.
    if (token.items.length > 2 * MAX_ENTRIES) {
      const name = CST.resolveAsScalar(key)?.value ?? "the file";
      refuse(key?.offset ?? 0, `${name}: there are more than the limit of ${MAX_ENTRIES} entries.`);
    }
    key = token.items.at(-1)?.key ?? key;
  }
}

function* tokensOf(text: string, lines: LineCounter, refuse: Refusal): Generator<CST.Token> {
  const parser = new Parser(lines.addNewLine);
  lines.addNewLine(0);
  for (const lexeme of new Lexer().lex(text)) {
    yield* parser.next(lexeme);
    checkSize(parser.stack, refuse);
  }
  yield* parser.end();
}

export function parseYaml(text: string, lines: LineCounter, refuse: Refusal): Document {
  const documents = new Composer(OPTIONS).compose(tokensOf(text, lines, refuse), true, text.length);
  const [document, second] = documents as Iterable<Document.Parsed> as [Document.Parsed, Document.Parsed?];
  const [error] = document.errors;
  if (error) refuse(error.pos[0], `${error.message}.`);
  if (second) refuse(second.range[0], "a file holds one document; remove this second one.");
  return document;
}
