import { createRequire } from "node:module";
import { causeOf, errorCode, UserError } from "../util/errors.js";

/** The packages that are loaded on first use, and the features that need each. */
const FEATURES = {
  koffi: "JACK, WASAPI, PortAudio and LADSPA",
  "@julusian/midi": "MIDI ports",
  easymidi: "MIDI outputs",
  serialport: "serial ports",
  "johnny-five": "Firmata boards",
  "firmata-io": "Firmata boards",
} as const;

function describeLoadFailure(name: string, error: unknown): [problem: string, cure: string] {
  const cause = causeOf(error).split("\n", 1).join();
  const reinstall = "Install Lockstep again";
  if (errorCode(error) === "MODULE_NOT_FOUND" && cause.includes(`'${name}'`)) {
    // npm drops an optional package that fails to build, and says nothing.
    const cure = `${reinstall} with "--include=optional --foreground-scripts", which shows any failure.`;
    return ["is not installed", cure];
  }
  const cure = cause.includes("libasound")
    ? 'Install ALSA\'s library: "sudo apt install libasound2".'
    : `${reinstall}, from scratch and on this machine.`;
  return [`did not load (${cause.trim()})`, cure];
}

/** Loads a package with native code when it is first needed, so that a missing one costs only its own feature. */
export function loadNative<T>(name: keyof typeof FEATURES): T {
  try {
    return createRequire(import.meta.url)(name);
  } catch (error) {
    const [problem, cure] = describeLoadFailure(name, error);
    throw new UserError(`${FEATURES[name]} need the ${name} package, which ${problem}. ${cure}`);
  }
}
