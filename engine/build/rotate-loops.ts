/** An AssemblyScript transform that moves the test of each `for` loop to the loop's end. */
import { ForStatement, Node, type Parser } from "assemblyscript";

/** `for (start; test; next) body` becomes `{ start; if (test) do body while (next, test) }`. */
function testedAtEnd(loop: ForStatement): Node {
  const { initializer, condition, incrementor, body, range } = loop;
  if (!condition) return loop;
  const nextAndTest = incrementor ? Node.createCommaExpression([incrementor, condition], range) : condition;
  const guarded = Node.createIfStatement(condition, Node.createDoStatement(body, nextAndTest, range), null, range);
  return Node.createBlockStatement(initializer ? [initializer, guarded] : [guarded], range);
}

function rewrite(parent: object): void {
  for (const [key, child] of Object.entries(parent)) {
    if (child instanceof Node || Array.isArray(child)) rewrite(child);
    if (child instanceof ForStatement) Reflect.set(parent, key, testedAtEnd(child));
  }
}

/** V8 hoists constants and other invariant work, even divisions, out of a loop only if it is tested at its end. */
export const rotateLoops = {
  afterParse({ sources }: Parser): void {
    for (const source of sources) if (!source.isLibrary) rewrite(source.statements);
  },
};
