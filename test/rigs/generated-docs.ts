/** Pages of the manual that are made from the source. */
import { expect } from "vitest";

export const GENERATED = "`npm run docs` makes this page from the source.";

export const markdownTable = (heads, rows) =>
  [heads, ...rows]
    .map((cells) => `| ${cells.join(" | ")} |`)
    .toSpliced(1, 0, `|${"---|".repeat(heads.length)}`)
    .join("\n");

export const expectPage = (name, parts) =>
  expect(`${parts.flat(2).join("\n\n")}\n`).toMatchFileSnapshot(`../../docs/${name}.md`);
