import { insertSchema, insertWarnings, parseShow, Session, sceneWarnings, YamlFile } from "../../../engine/index.js";
import { DEFAULT_RATE_HZ } from "../../../engine/remote.js";
import { profileFile } from "../../profiles/find.js";
import { parseProfile } from "../../profiles/load.js";
import { countText, note, reportFailure, warn } from "../common/output.js";

const PROFILE_KEYS = ["controls", "mappings", "layers", "extends", "ports", "wiring"];

function checkAndDescribe(file: YamlFile): string {
  if (!file.has("tracks") && file.has("type")) return `a preset for ${file.parse(insertSchema(0)).type}`;
  if (!file.has("tracks") && PROFILE_KEYS.some((key) => file.has(key))) {
    const mapped = parseProfile(file).bindings.filter(({ assignments }) => assignments.size > 0);
    return `a profile with ${countText(mapped.length, "mapped control")}`;
  }
  const show = parseShow(file);
  const warnings = [...insertWarnings(show, DEFAULT_RATE_HZ), ...sceneWarnings(new Session(show, DEFAULT_RATE_HZ))];
  for (const warning of warnings) warn(`${file.name}: ${warning}`);
  const tracks = [...show.tracks.values()];
  const hasOutput = tracks.some(({ output }) => output.length > 0);
  return `a show with ${countText(tracks.length, "track")}${hasOutput ? "" : ", though none has an output"}`;
}

export function check(names: readonly string[]): void {
  for (const name of names) {
    try {
      note(`${name}: ok, ${checkAndDescribe(new YamlFile(profileFile(name)))}`);
    } catch (error) {
      reportFailure(error);
      process.exitCode = 1;
    }
  }
}
