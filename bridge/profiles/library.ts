/** Where profiles are found. */
import { existsSync } from "node:fs";
import { dirname, isAbsolute, join, parse } from "node:path";
import { homeFolder, namesIn, quoted, spelling, suggestion, UserError } from "../../engine/remote.js";
import { bundledProfiles } from "../../surface-config/index.js";

/** Each name with its file. The user's own come first, and hide a bundled one of the same name. */
export function namedProfiles(): [name: string, file: string][] {
  const folder = homeFolder("profiles");
  const own = namesIn(folder).filter((file) => /\.(ya?ml|json)$/i.test(file));
  return [...own.map((file): [string, string] => [parse(file).name, join(folder, file)]), ...bundledProfiles()];
}

/** The file of a named profile, or else `name` itself. */
export function profileFile(name: string): string {
  const named = namedProfiles();
  const spelt = spelling(name, [...new Set(named.map(([each]) => each))]);
  return named.find(([each]) => each === spelt)?.[1] ?? name;
}

/** What `extends` means in a file. A name is a bundled profile first, so that nothing of the user's can change those. */
export function parentFile(name: string, child: string): string {
  const bundled = bundledProfiles();
  const file = bundled.get(spelling(name, [...bundled.keys()]) ?? "") ?? profileFile(name);
  return isAbsolute(file) ? file : join(dirname(child), file);
}

export function existing(name: string, file: string): string {
  if (existsSync(file)) return file;
  const names = namedProfiles().map(([each]) => each);
  throw new UserError(`there is no bundled profile or file ${quoted(name)}.${suggestion(name, names)}`);
}
