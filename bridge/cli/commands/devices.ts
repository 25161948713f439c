/** `lockstep devices`: lists the audio devices, MIDI ports, serial ports and profiles. */
import { type DeviceInfo, exitImmediately, listDevices, SYSTEM_DRIVERS } from "../../../engine/index.js";
import { causeOf, printable } from "../../../engine/remote.js";
import { profileNames } from "../../profiles/find.js";
import { profileRecogniser } from "../../profiles/recognise.js";
import { listMidiInputs, listMidiOutputs } from "../../transports/midi.js";
import { listSerialPorts } from "../../transports/serial.js";
import { afterFlush, note, warn } from "../common/output.js";

export const describeDevice = ({ name, inputs, outputs }: DeviceInfo): string =>
  `${name} (${inputs} in, ${outputs} out)`;

export function describeMidiPorts(): string[] {
  const [inputs, outputs] = [listMidiInputs(), listMidiOutputs()];
  const profileFor = profileRecogniser(warn);
  const direction = (name: string): string =>
    !outputs.includes(name) ? " (in only)" : inputs.includes(name) ? "" : " (out only)";
  return [...new Set([...inputs, ...outputs])].map((name) => {
    const profile = inputs.includes(name) && profileFor(name);
    return name + direction(name) + (profile ? `, attached as ${profile} with no flag` : "");
  });
}

const LISTS: Readonly<Record<string, () => string[] | Promise<string[]>>> = {
  ...Object.fromEntries(
    SYSTEM_DRIVERS.map(({ name, title }) => [
      `${title} (--driver ${name} --device NAME)`,
      async () => (await listDevices(name)).map(describeDevice),
    ]),
  ),
  "MIDI ports (--surface PROFILE@midi:NAME)": describeMidiPorts,
  "Serial ports (--surface PROFILE@serial:PATH[:BAUD])": listSerialPorts,
  Profiles: profileNames,
};

/** A list that fails prints its error, and the other lists are still printed. */
export async function printDevices(): Promise<void> {
  for (const [title, list] of Object.entries(LISTS)) {
    const lines = await Promise.resolve()
      .then(list)
      .catch((error) => [`unavailable: ${causeOf(error)}`]);
    note([title, ...(lines.length > 0 ? lines : ["none found"]).map((line) => `  ${printable(line)}`)].join("\n"));
  }
  // A driver that has hung would keep the process from ending.
  afterFlush(() => exitImmediately(0));
}
