/** Checks which of the packages in test/system-packages.json are installed. */
import { accessSync, constants, existsSync, readdirSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { delimiter, join } from "node:path";
import koffi from "koffi";

const PACKAGES = JSON.parse(readFileSync(new URL("../../system-packages.json", import.meta.url), "utf8"));

/** Where the fetching scripts put programs that Debian 12 does not have. */
export const FETCHED = join(process.env.XDG_CACHE_HOME || join(homedir(), ".cache"), "lockstep-tests");

function succeeds(action) {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

export function which(command) {
  const folders = [...(process.env.PATH ?? "").split(delimiter), "/usr/sbin", "/sbin"];
  return folders.map((folder) => join(folder, command)).find(existsSync);
}

/** The version of an installed Debian kernel that can boot the virtual machine. */
export function kernelVersion() {
  const versions = existsSync("/lib/modules") ? readdirSync("/lib/modules") : [];
  return versions.findLast(
    (version) =>
      version.endsWith("-amd64") &&
      existsSync(`/lib/modules/${version}/kernel/sound/core/seq`) &&
      succeeds(() => accessSync(`/boot/vmlinuz-${version}`, constants.R_OK)),
  );
}

/** The Debian packages that are still to be installed, and the scripts to be run, for these needs. */
export function missingPackages(needs) {
  return needs.flatMap((need) => {
    const { commands = [], libraries = [], files = [], kernel, apt, fetched, script } = PACKAGES[need];
    const isHere =
      commands.every(which) &&
      files.every(existsSync) &&
      libraries.every((file) => succeeds(() => koffi.load(file))) &&
      (!kernel || kernelVersion());
    if (fetched && !existsSync(join(FETCHED, fetched))) return [...apt, script];
    return isHere ? [] : apt;
  });
}

/** The Nodes that test/rigs/platforms/fetch-nodes.sh installs, by major version. */
export const NEW_NODES = { 24: join(FETCHED, "nodes/24/bin/node"), 26: join(FETCHED, "nodes/26/bin/node") };
