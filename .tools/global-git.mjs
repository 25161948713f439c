// `npm install -g GIT_URL` prepares its clone with a second npm, which inherits the -g. It replaces the whole install
// folder with a symlink to the clone. The first npm deletes the clone and reports success. These functions mend that.
import { existsSync, lstatSync, mkdirSync, readFileSync, realpathSync, unlinkSync } from "node:fs";
import { basename, join } from "node:path";

/** The folder that npm is installing into, if `root` is its temporary clone for a global install. */
export function globalInstallFolder(root) {
  const { npm_config_global, npm_config_location, npm_config_global_prefix } = process.env;
  const isGlobal = npm_config_global === "true" || npm_config_location === "global";
  if (!isGlobal || !npm_config_global_prefix || !basename(root).startsWith("git-clone")) return undefined;
  const { name } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
  return join(npm_config_global_prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
}

/** If `folder` is a symlink to `root`, replaces it with an empty folder and returns true. */
export function undoSymlink(folder, root) {
  if (!existsSync(folder) || !lstatSync(folder).isSymbolicLink() || realpathSync(folder) !== realpathSync(root)) {
    return false;
  }
  unlinkSync(folder);
  mkdirSync(folder);
  return true;
}

export const wasEmptied = (folder) => existsSync(folder) && !existsSync(join(folder, "package.json"));
