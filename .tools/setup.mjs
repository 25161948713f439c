// Installs and builds whatever is missing or stale. Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { globalInstallFolder, undoSymlink, wasEmptied } from "./global-git.mjs";

const root = fileURLToPath(new URL("..", import.meta.url));
const INSTALL_STAMP = join(root, "node_modules", ".lockstep-stamp");
const BUILD_STAMP = join(root, "dist", ".stamp");
const TSC = "node_modules/typescript/bin/tsc";
/** Arguments for tsc. Only the library's entry gets declarations, so no internal type can become public. */
const DECLARATIONS =
  "bridge/library/index.ts bridge/library/types.ts --ignoreConfig --noResolve --noCheck --module nodenext " +
  "--declaration --emitDeclarationOnly --rootDir . --outDir dist";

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

const isInstalled = (name) => existsSync(join(root, "node_modules", name));
const stampEquals = (stamp, expected) => existsSync(stamp) && readFileSync(stamp, "utf8") === expected;

function npm(command) {
  const env = { ...process.env, LOCKSTEP_INSTALLING: "1" };
  run(`npm ${command} --no-audit --no-fund --loglevel=error`, [], { shell: true, env });
}

// An install that this script starts runs `prepare`, and so runs this script again.
if (process.env.LOCKSTEP_INSTALLING) process.exit(0);

const globalFolder = globalInstallFolder(root);
// npm prepares the clone once more before it packs it.
if (globalFolder && undoSymlink(globalFolder, root)) process.exit(0);

const lockDigest = existsSync(join(root, "package-lock.json")) ? digest(["package-lock.json"]) : "";
const sourceDigest =
  lockDigest + digest(["tsconfig.json", ...["bridge", "engine", "surface-config"].flatMap(sourcesIn)]);
const isBuilt = !process.argv.includes("--force") && stampEquals(BUILD_STAMP, sourceDigest);
const hasTools = isInstalled("typescript");
// npm runs `prepare` after an install here, and before it packs a clone or a git URL.
const isPreparing = process.env.npm_lifecycle_event === "prepare";
if (isPreparing && isBuilt && !hasTools) process.exit(0);

if (!hasTools || !(isPreparing || stampEquals(INSTALL_STAMP, lockDigest))) {
  console.error("Installing packages…");
  // These flags override any that are inherited from a calling npm, such as `install -g` or `pack --dry-run`.
  npm("ci --global=false --location=project --dry-run=false --json=false --include=dev --include=optional");
}
writeFileSync(INSTALL_STAMP, lockDigest);

if (!isBuilt) {
  console.error("Building…");
  rmSync(join(root, "dist"), { recursive: true, force: true });
  // An optional package that failed to build is missing, and so are its types: tsc must then skip its checks.
  const { optionalDependencies } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  run(process.execPath, Object.keys(optionalDependencies).every(isInstalled) ? [TSC] : [TSC, "--noCheck"]);
  run(process.execPath, [TSC, ...DECLARATIONS.split(" ")]);
  run(process.execPath, ["dist/engine/build/kernels.js"]);
  run(process.execPath, ["dist/bridge/build/web-ui.js"]);
  chmodSync(join(root, "dist/bridge/cli/main.js"), 0o755);
  writeFileSync(BUILD_STAMP, sourceDigest);
}

// Restores the dependencies that `undoSymlink` left out. The npm that the user called runs their scripts.
if (globalFolder && wasEmptied(globalFolder) && !process.env._PACOTE_NO_PREPARE_) {
  npm("install --global --install-links --ignore-scripts .");
}
