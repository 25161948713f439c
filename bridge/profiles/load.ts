import { resolve } from "node:path";
import { YamlFile } from "../../engine/index.js";
import { causeOf, suggestion } from "../../engine/remote.js";
import {
  buildProfile,
  type Fault,
  inherit,
  type Merged,
  type Profile,
  type ProfileFile,
  profileSchema,
} from "../../surface-config/index.js";
import { mappingFaults, sizeFaults, spellingFaults } from "./checks.js";
import { existing, parentFile, profileFile } from "./find.js";

const MAX_CHAIN = 8;

interface Link {
  readonly file: YamlFile;
  readonly written: ProfileFile;
}

/** The file that extends no other comes first. */
function chainOf(file: YamlFile, children: readonly string[], onFile: (path: string) => void): Link[] {
  const link = { file, written: file.parse(profileSchema) };
  const name = link.written.extends;
  if (name === undefined) return [link];
  const refuse = (message: string): void => file.refuse([{ path: ["extends"], message }]);
  const parent = parentFile(name, file.name);
  const seen = [...children, resolve(file.name)];
  onFile(parent);
  if (seen.includes(resolve(parent))) refuse("this leads back to a file that it came from.");
  if (seen.length === MAX_CHAIN) refuse(`profiles extend each other past the limit of ${MAX_CHAIN} deep.`);
  try {
    existing(name, parent);
  } catch (error) {
    refuse(causeOf(error));
  }
  return [...chainOf(new YamlFile(parent), seen, onFile), link];
}

/** Makes one more file, to lay over all the others. */
type Overlay = (under: Merged) => YamlFile;

/** `onFile` hears of each file that it extends, even if that is then refused. */
export function parseProfile(file: YamlFile, onFile: (path: string) => void = () => {}, overlay?: Overlay): Profile {
  const chain = chainOf(file, [], onFile);
  const top = overlay?.(inherit(chain.map(({ written }) => written)));
  if (top) chain.push({ file: top, written: top.parse(profileSchema) });
  const refuse = (faults: readonly Fault[]): void => {
    for (const [index, link] of [...chain.entries()].reverse())
      link.file.refuse(faults.filter((fault) => fault.file === index));
  };
  const merged = inherit(chain.map(({ written }) => written));
  const { profile, faults } = buildProfile(merged, suggestion);
  refuse([...faults, ...chain.flatMap(({ written }, index) => spellingFaults(written, index))]);
  refuse([...mappingFaults(merged), ...sizeFaults(profile, merged)]);
  return profile;
}

/** `name` is a bundled profile, one of the user's own, or a file. `onFile` hears of every file that it is made from. */
export function loadProfile(name: string, onFile?: (path: string) => void, overlay?: Overlay): Profile {
  const file = profileFile(name);
  onFile?.(file);
  return parseProfile(new YamlFile(existing(name, file)), onFile, overlay);
}
