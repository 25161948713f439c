import { readdirSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, join } from "node:path";

const FOLDER = join(createRequire(import.meta.url).resolve("#package"), "..", "surface-config");

export const SCHEMA_FILE = join(FOLDER, "profile.schema.json");

/** Returns the path of each profile that comes with Lockstep, by the profile's name. */
export function bundledProfiles(): Map<string, string> {
  const folder = join(FOLDER, "profiles");
  const files = readdirSync(folder).filter((file) => file.endsWith(".yaml"));
  return new Map(files.map((file) => [basename(file, ".yaml"), join(folder, file)]));
}
