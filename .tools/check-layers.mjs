// Fails on an import that points the wrong way. The order of the folders is the table in docs/architecture.md.
import { readdirSync, readFileSync } from "node:fs";
import { posix } from "node:path";

const TABLE = "docs/architecture.md";
const TOP_FOLDERS = ["engine", "surface-config", "bridge"];
const RELATIVE_IMPORT = /(?:^(?:import|export|\})[^"'`=\n]*|\bimport\()["'](\.[^"']*)["']/gm;

/** A row is | `folder` | `subfolder`, `subfolder` | ... A folder comes after its subfolders, and `*` stands for any others. */
const layers = [...readFileSync(TABLE, "utf8").matchAll(/^\| `([\w/-]+)` \|([^|\n]*)\|.*\|$/gm)].flatMap(
  ([, folder, inner]) => [...[...inner.matchAll(/`([^`]+)`/g)].map(([, name]) => `${folder}/${name}`), folder],
);

const layerOf = (folder) => layers.indexOf(layers.includes(folder) ? folder : `${posix.dirname(folder)}/*`);

function problemsIn(file) {
  const folder = posix.dirname(file);
  if (layerOf(folder) < 0) return [`${file}: ${folder} is not in the table of ${TABLE}. Add it where it belongs.`];
  const text = readFileSync(file, "utf8");
  return [...text.matchAll(RELATIVE_IMPORT)].flatMap(({ 1: path, index }) => {
    const target = posix.dirname(posix.join(folder, path));
    if (target === folder || (layerOf(target) >= 0 && layerOf(target) < layerOf(folder))) return [];
    const line = text.slice(0, index).split("\n").length;
    return [`${file}:${line}: ${folder} may not import ${target}, which does not come before it in ${TABLE}.`];
  });
}

const problems = TOP_FOLDERS.flatMap((top) =>
  readdirSync(top, { recursive: true })
    .filter((name) => /\.tsx?$/.test(name))
    .flatMap((name) => problemsIn(`${top}/${name.replaceAll("\\", "/")}`)),
);
for (const problem of problems) console.error(problem);
process.exitCode = problems.length > 0 ? 1 : 0;
