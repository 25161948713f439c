/**
 * A step of the build. V8 moves constants and other unchanging work out of a loop only if the loop is tested at its
 * end. Otherwise it redoes them in every round, divisions included.
 */
import { ForStatement, Node, type Parser } from "assemblyscript";

/** `for (start; test; next) body` becomes `{ start; if (test) do body while (next, test) }`. */
function testedAtEnd(loop: ForStatement): Node {
  const { initializer, condition, incrementor, body, range } = loop;
  if (!condition) return loop;
  const onward = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const guarded = Node.createIfStatement(condition, Node.createDoStatement(body, onward, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, guarded] : [guarded], range);
}

function rewrite(parent: object): void {
  for (const [key, child] of Object.entries(parent)) {
    if (child instanceof Node || Array.isArray(child)) rewrite(child);
    if (child instanceof ForStatement) Reflect.set(parent, key, testedAtEnd(child));
  }
}

export const rotateLoops = {
  afterParse({ sources }: Parser): void {
    for (const source of sources) if (!source.isLibrary) rewrite(source.statements);
  },
};
