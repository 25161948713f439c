/** The files of the bundled web UI. They are held in memory, so a request's path never reaches the disk. */
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, join } from "node:path";

/** The files by their URL path. */
export type StaticFiles = ReadonlyMap<string, { readonly type: string; readonly bytes: Buffer }>;

const INDEX = "index.html";
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

export function readStaticFiles(): StaticFiles {
  const folder = dirname(createRequire(import.meta.url).resolve("#web-ui"));
  return new Map(
    readdirSync(folder).map((name) => [
      name === INDEX ? "/" : `/${name}`,
      { type: `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8`, bytes: readFileSync(join(folder, name)) },
    ]),
  );
}
