/** `lockstep devices` */
import { DRIVERS } from "../../engine/index.js";
import { causeOf, type DriverName, printable } from "../../engine/remote.js";
import { profileNames } from "../profiles/library.js";
import { recogniser } from "../profiles/recognise.js";
import { listMidiInputs, listMidiOutputs } from "../transports/midi.js";
import { listSerialPorts } from "../transports/serial.js";
import { note, warn } from "./output.js";

const audioDevices = (driver: DriverName): string[] =>
  DRIVERS[driver].list().map(({ name, inputs, outputs }) => `${name} (${inputs} in, ${outputs} out)`);

function midiPorts(): string[] {
  const [inputs, outputs] = [listMidiInputs(), listMidiOutputs()];
  const profileFor = recogniser(warn);
  const direction = (name: string): string =>
    !outputs.includes(name) ? " (in only)" : inputs.includes(name) ? "" : " (out only)";
  return [...new Set([...inputs, ...outputs])].map((name) => {
    const profile = inputs.includes(name) && profileFor(name);
    return name + direction(name) + (profile ? `, attached as ${profile} with no flag` : "");
  });
}

const SECTIONS: Readonly<Record<string, () => string[] | Promise<string[]>>> = {
  "JACK (--driver jack --device NAME)": () => audioDevices("jack"),
  "PortAudio (--driver portaudio --device NAME)": () => audioDevices("portaudio"),
  "MIDI ports (--surface PROFILE@midi:NAME)": midiPorts,
  "Serial ports (--surface PROFILE@serial:PATH[:BAUD])": listSerialPorts,
  Profiles: profileNames,
};

/** A kind that cannot be listed says why, and the others still are. */
export async function listDevices(): Promise<void> {
  for (const [title, list] of Object.entries(SECTIONS)) {
    const lines = await Promise.resolve()
      .then(list)
      .catch((error) => [`unavailable: ${causeOf(error)}`]);
    note([title, ...(lines.length > 0 ? lines : ["none found"]).map((line) => `  ${printable(line)}`)].join("\n"));
  }
}
