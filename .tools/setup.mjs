// Installs and builds whatever is missing or stale. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const INSTALL_STAMP = join(root, "node_modules", ".lockstep-stamp");
const BUILD_STAMP = join(root, "dist", ".stamp");

function run(command, args, options) {
  // Progress goes to stderr, which leaves stdout to the command that follows.
  const { status } = spawnSync(command, args, { cwd: root, stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

function digest(files) {
  const hash = createHash("sha256");
  for (const file of files) hash.update(file).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

function sourcesIn(folder) {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return sourcesIn(path);
    return /\.(tsx?|css|html|svg)$/.test(path) ? [path] : [];
  });
}

const holds = (stamp, expected) => existsSync(stamp) && readFileSync(stamp, "utf8") === expected;

// An install without the development packages has nothing to build with.
if (process.argv.includes("--installed") && !existsSync(join(root, "node_modules", "typescript"))) process.exit(0);

const locked = existsSync(join(root, "package-lock.json")) ? digest(["package-lock.json"]) : "";
if (!process.argv.includes("--installed") && !holds(INSTALL_STAMP, locked)) {
  console.error("Installing packages…");
  run("npm ci --include=dev --no-audit --no-fund --loglevel=error", [], { shell: true });
}
writeFileSync(INSTALL_STAMP, locked);

const sources = locked + digest(["tsconfig.json", ...["bridge", "engine", "surface-config"].flatMap(sourcesIn)]);
if (process.argv.includes("--force") || !holds(BUILD_STAMP, sources)) {
  console.error("Building…");
  rmSync(join(root, "dist"), { recursive: true, force: true });
  run(process.execPath, ["node_modules/typescript/bin/tsc"]);
  run(process.execPath, ["dist/engine/dsp/build.js"]);
  run(process.execPath, ["dist/bridge/web/build.js"]);
  chmodSync(join(root, "dist/bridge/cli/main.js"), 0o755);
  writeFileSync(BUILD_STAMP, sources);
}
