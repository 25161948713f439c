import { dirname, isAbsolute, join, parse } from "node:path";
import { homeFolder, listFolder, matchName, quoted, suggestion } from "../../engine/remote.js";
import { bundledProfiles } from "../../surface-config/index.js";

/** Each profile's file, by name. The user's profiles come first, and hide bundled ones of the same name. */
function namedProfiles(): Map<string, string> {
  const folder = homeFolder("profiles");
  const own = listFolder(folder)
    .filter((file) => /\.(ya?ml|json)$/i.test(file))
    .map((file) => [parse(file).name, join(folder, file)] as const);
  const named = new Map<string, string>();
  for (const [name, file] of [...own, ...bundledProfiles()]) if (!named.has(name)) named.set(name, file);
  return named;
}

const lookUp = (name: string, files: ReadonlyMap<string, string>): string | undefined =>
  files.get(matchName(name, [...files.keys()]) ?? "");

export const profileNames = (): string[] => [...namedProfiles().keys()];

/** The file of a named profile, or else `name` itself. */
export const profileFile = (name: string): string => lookUp(name, namedProfiles()) ?? name;

/** The file that `extends: name` refers to. Bundled names come first, so no user's file can alter a bundled profile. */
export function parentProfileFile(name: string, child: string): string {
  const file = lookUp(name, bundledProfiles()) ?? profileFile(name);
  return isAbsolute(file) ? file : join(dirname(child), file);
}

export const noSuchProfile = (name: string): string =>
  `there is no bundled profile or file ${quoted(name)}.${suggestion(name, profileNames())}`;
