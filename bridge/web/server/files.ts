/** The bundled page. It is held in memory, so no path of a request ever reaches the disk. */
import { readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, extname, join } from "node:path";

export interface PageFile {
  readonly type: string;
  readonly bytes: Buffer;
}

const INDEX = "index.html";
const TYPES: Readonly<Record<string, string>> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
};

/** By the path that each is asked for with. */
export function readPage(): Map<string, PageFile> {
  const folder = dirname(createRequire(import.meta.url).resolve("#page"));
  return new Map(
    readdirSync(folder).map((name) => [
      name === INDEX ? "/" : `/${name}`,
      { type: `${TYPES[extname(name)] ?? "text/plain"}; charset=utf-8`, bytes: readFileSync(join(folder, name)) },
    ]),
  );
}
