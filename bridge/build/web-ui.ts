/** Bundles the web UI into `OUT`, with the licences of its libraries. Run from the project's folder. */
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";

const SOURCE = "bridge/web/ui";
const OUT = "dist/web-ui";

const { metafile } = await build({
  entryPoints: ["main.tsx", "main.css", "index.html", "icon.svg"].map((name) => join(SOURCE, name)),
  loader: { ".html": "copy", ".svg": "copy" },
  outdir: OUT,
  bundle: true,
  minify: true,
  format: "esm",
  target: ["chrome111", "firefox115", "safari16.4"],
  metafile: true,
});

const packages = new Set(
  Object.keys(metafile.inputs).flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []),
);
const licences = [...packages].flatMap((folder) =>
  readdirSync(folder)
    .filter((name) => /^licen[cs]e/i.test(name))
    .map((name) => `${folder.replace(/^.*node_modules\//, "")}\n\n${readFileSync(join(folder, name), "utf8")}`),
);
writeFileSync(join(OUT, "licences.txt"), licences.join("\n\n"));
// tsc compiles the web UI only to check its types, so its output is not needed.
rmSync(join("dist", SOURCE), { recursive: true, force: true });
