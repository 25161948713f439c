import { causeOf } from "../../engine/remote.js";
import type { Profile } from "../../surface-config/index.js";
import { fitsPattern } from "../transports/port-names.js";
import { profileNames } from "./find.js";
import { loadProfile } from "./load.js";

/** Reads every named profile, and returns what finds the name of the one for a port. `earlier` ones stand in for the wrong. */
export function recogniser(
  warn: (message: string) => void,
  earlier?: ReadonlyMap<string, Profile>,
): (port: string) => string | undefined {
  const known = profileNames().flatMap((name) => {
    try {
      return { name, patterns: loadProfile(name).ports };
    } catch (error) {
      const patterns = earlier?.get(name)?.ports;
      if (patterns) return { name, patterns };
      warn(`profile ${name}: passed over.\n${causeOf(error)}`);
      return [];
    }
  });
  return (port) => known.find(({ patterns }) => patterns.some((pattern) => fitsPattern(port, pattern)))?.name;
}
