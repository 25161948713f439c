/** `lockstep devices` */
import { abandonProcess, listDevices, SYSTEM_DRIVERS } from "../../../engine/index.js";
import { causeOf, type DriverName, printable } from "../../../engine/remote.js";
import { profileNames } from "../../profiles/find.js";
import { recogniser } from "../../profiles/recognise.js";
import { listMidiInputs, listMidiOutputs } from "../../transports/midi.js";
import { listSerialPorts } from "../../transports/serial.js";
import { afterFlush, note, warn } from "../common/output.js";

const DRIVER_TITLES: Partial<Record<DriverName, string>> = { jack: "JACK", wasapi: "WASAPI", portaudio: "PortAudio" };

export const audioDevices = async (driver: DriverName): Promise<string[]> =>
  (await listDevices(driver)).map(({ name, inputs, outputs }) => `${name} (${inputs} in, ${outputs} out)`);

export function midiPorts(): string[] {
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
  ...Object.fromEntries(
    SYSTEM_DRIVERS.map((driver) => [
      `${DRIVER_TITLES[driver]} (--driver ${driver} --device NAME)`,
      () => audioDevices(driver),
    ]),
  ),
  "MIDI ports (--surface PROFILE@midi:NAME)": midiPorts,
  "Serial ports (--surface PROFILE@serial:PATH[:BAUD])": listSerialPorts,
  Profiles: profileNames,
};

/** A kind that cannot be listed says why, and the others still are. */
export async function printDevices(): Promise<void> {
  for (const [title, list] of Object.entries(SECTIONS)) {
    const lines = await Promise.resolve()
      .then(list)
      .catch((error) => [`unavailable: ${causeOf(error)}`]);
    note([title, ...(lines.length > 0 ? lines : ["none found"]).map((line) => `  ${printable(line)}`)].join("\n"));
  }
  // A driver that has hung would keep the process from ending.
  afterFlush(() => abandonProcess(0));
}
