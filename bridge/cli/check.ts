/** `lockstep check` */
import { parseShow, YamlFile } from "../../engine/index.js";
import { profileSchema } from "../../surface-config/index.js";
import { profileFile } from "../profiles.js";
import { counted, note, reportFailure } from "./output.js";

function describe(file: YamlFile): string {
  const isProfile = !file.has("tracks") && (file.has("controls") || file.has("mappings"));
  if (isProfile) return `a profile with ${counted(file.parse(profileSchema).bindings.length, "mapped control")}`;
  const tracks = [...parseShow(file).tracks.values()];
  const hasOutput = tracks.some(({ output }) => output.length > 0);
  return `a show with ${counted(tracks.length, "track")}${hasOutput ? "" : ", though none has an output"}`;
}

export function check(names: readonly string[]): void {
  for (const name of names) {
    try {
      note(`${name}: ok, ${describe(new YamlFile(profileFile(name)))}`);
    } catch (error) {
      reportFailure(error);
      process.exitCode = 1;
    }
  }
}
