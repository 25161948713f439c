import { readdirSync } from "node:fs";
import { homedir } from "node:os";
import { join, resolve } from "node:path";

/** Where the user keeps their own things of one kind. */
export function homeFolder(kind: "plugins" | "presets" | "profiles"): string {
  const { LOCKSTEP_HOME, XDG_CONFIG_HOME } = process.env;
  return resolve(LOCKSTEP_HOME || join(XDG_CONFIG_HOME || join(homedir(), ".config"), "lockstep"), kind);
}

/** The names in a folder, in order and without hidden ones. A folder that cannot be read has none. */
export function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => !name.startsWith("."))
      .sort();
  } catch {
    return [];
  }
}
