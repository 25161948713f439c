#!/usr/bin/env node
// The package's `bin`. This file exists even when `dist` does not, so it can say why Lockstep cannot run.
import { existsSync } from "node:fs";

const main = new URL("../dist/bridge/cli/main.js", import.meta.url);

function whyCannotRun() {
  if (Number.parseInt(process.versions.node, 10) < 20)
    return `it needs Node 20 or later, and this is ${process.version}.`;
  if (existsSync(main)) return undefined;
  return existsSync(new URL("setup.mjs", import.meta.url))
    ? 'this clone has not been built. Run "npm run setup" in it.'
    : 'this copy was packed, or installed from git, with --ignore-scripts, and so was never built. Run "npm pack" in a clone, and install that file.';
}

const cause = whyCannotRun();
if (cause) {
  console.error(`Lockstep cannot run: ${cause}`);
  process.exit(1);
}
await import(main);
