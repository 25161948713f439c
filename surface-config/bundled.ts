import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";

const FOLDER = join(createRequire(import.meta.url).resolve("#package"), "..", "surface-config", "profiles");

/** The file of each profile that comes with Lockstep, by name. */
export function bundledProfiles(): Map<string, string> {
  return new Map(readdirSync(FOLDER).map((file) => [basename(file, ".yaml"), join(FOLDER, file)]));
}
