/** The package as a user gets it: packed, and installed in a project of its own. */
import { execFile } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import { launch, resultOf } from "./launch.js";

/** Scripts are off, because other tests are using the build. npm 10 runs `prepare` anyway, hence the variable. */
const npm = (args) =>
  promisify(execFile)("npm", [...args, "--ignore-scripts"], { env: { ...process.env, LOCKSTEP_INSTALLING: "1" } });

function projectAt(folder) {
  const path = (...names) => join(folder, ...names);
  // A private TMPDIR keeps other consoles out of the library's search.
  const env = { TMPDIR: folder, NODE_PATH: "", JACK_DEFAULT_SERVER: "lockstep-absent" };
  const launchIn = (command, args) => launch("sh", ["-c", 'cd "$0" && exec "$@"', folder, command, ...args], env);
  const run = (command, args) => resultOf(launchIn(command, args));
  const bin = path("node_modules", ".bin", "lockstep");
  return {
    path,
    run,
    lockstep: (...args) => run(bin, args),
    launch: (...args) => launchIn(bin, args),
    remove: () => rmSync(folder, { recursive: true, force: true }),
  };
}

export async function installPacked() {
  const project = projectAt(mkdtempSync(join(tmpdir(), "lockstep-test-")));
  writeFileSync(project.path("package.json"), JSON.stringify({ type: "module" }));
  try {
    const [{ filename, files }] = JSON.parse(
      (await npm(["pack", "--json", "--pack-destination", project.path()])).stdout,
    );
    const flags = ["--omit=dev", "--prefer-offline", "--no-audit", "--no-fund", "--prefix", project.path()];
    await npm(["install", project.path(filename), ...flags]);
    return { ...project, files: files.map(({ path }) => path) };
  } catch (error) {
    project.remove();
    throw error;
  }
}
