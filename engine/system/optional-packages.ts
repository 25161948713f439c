import { createRequire } from "node:module";
import { causeOf, errorCode, UserError } from "../util/errors.js";

/** Each package that is loaded late, and what needs it. */
const FEATURES = {
  koffi: "JACK, WASAPI, PortAudio and LADSPA",
  "@julusian/midi": "MIDI ports",
  easymidi: "MIDI outputs",
  serialport: "serial ports",
  "johnny-five": "Firmata boards",
  "firmata-io": "Firmata boards",
} as const;

function explain(name: string, error: unknown): [trouble: string, cure: string] {
  const cause = causeOf(error).split("\n", 1).join();
  const reinstall = "Install Lockstep again";
  if (errorCode(error) === "MODULE_NOT_FOUND" && cause.includes(`'${name}'`)) {
    // npm drops an optional package that fails to build, and says nothing.
    return [
      "is not installed",
      `${reinstall} with "--include=optional --foreground-scripts", which shows any failure.`,
    ];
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
    const [trouble, cure] = explain(name, error);
    throw new UserError(`${FEATURES[name]} need the ${name} package, which ${trouble}. ${cure}`);
  }
}
