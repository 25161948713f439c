import { existsSync } from "node:fs";
import { YamlFile } from "../engine/index.js";
import { quoted, spelling, suggestion, UserError } from "../engine/remote.js";
import { bundledProfiles, type Profile, profileSchema } from "../surface-config/index.js";

/** The file of a bundled profile, or else `name` itself. */
export function profileFile(name: string): string {
  const bundled = bundledProfiles();
  return bundled.get(spelling(name, [...bundled.keys()]) ?? "") ?? name;
}

/** `name` is a bundled profile or a file. */
export function loadProfile(name: string): Profile {
  const file = profileFile(name);
  if (!existsSync(file)) {
    throw new UserError(
      `there is no bundled profile or file ${quoted(name)}.${suggestion(name, [...bundledProfiles().keys()])}`,
    );
  }
  return new YamlFile(file).parse(profileSchema);
}
