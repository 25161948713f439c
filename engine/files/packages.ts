import { createRequire } from "node:module";
import { causeOf, UserError } from "./errors.js";

/** Loads a package with native code when it is first needed, so that a missing one costs only its own feature. */
export function loadNative<T>(name: string): T {
  try {
    return createRequire(import.meta.url)(name);
  } catch (error) {
    const cause = causeOf(error);
    const cure = cause.includes("libasound")
      ? 'Install ALSA\'s library: "sudo apt install libasound2".'
      : 'Run "npm install" again.';
    throw new UserError(`the ${name} package did not load (${cause.split("\n", 1)}). ${cure}`);
  }
}
