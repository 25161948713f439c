/** Finds the device that the user has named, for each direction. */
import { quoted, UserError } from "../../util/errors.js";
import { suggestion } from "../../util/suggest.js";
import { type DeviceChoice, type DeviceInfo, type DeviceRequest, SIDES, type Side } from "./driver.js";

export type Chosen<T> = Partial<Record<Side, T>>;

export const namesDevice = ({ device, inputDevice, outputDevice }: DeviceChoice): boolean =>
  (device ?? inputDevice ?? outputDevice) !== undefined;

/** Linux and Windows number a card anew when it is plugged in again. */
const withoutNumber = (name: string): string => name.replace(/\(hw:\d+,/, "(hw:").replace(/\(\d+- /, "(");

/** A name may be any part of the listed one, in any letter case. */
function matching<T extends DeviceInfo>(devices: readonly T[], wanted: string, isWhole: boolean): T[] {
  const part = wanted.trim().toLowerCase();
  const whole = [(name: string) => name === wanted, (name: string) => withoutNumber(name) === withoutNumber(wanted)];
  const partial = [
    (name: string) => `: ${name}`.toLowerCase().endsWith(`: ${part}`),
    (name: string) => name.toLowerCase().includes(part),
  ];
  const matches = [...whole, ...(isWhole ? [] : partial)].map((fits) => devices.filter(({ name }) => fits(name)));
  return matches.find(({ length }) => length > 0) ?? [];
}

export function choicesAmong(devices: readonly DeviceInfo[]): string {
  const names = [...new Set(devices.map(({ name }) => name))];
  return names.length > 0 ? `Choose from ${names.map((name) => `"${name}"`).join(", ")}.` : "It has none at all.";
}

function absence(system: string, kind: string, wanted: string, devices: readonly DeviceInfo[]): UserError {
  const names = devices.map(({ name }) => name);
  const [guess = ""] = suggestion(wanted, names).match(/^ Did you mean.*/) ?? [];
  return new UserError(`${system} has no ${kind} ${quoted(wanted)}.${guess} ${choicesAmong(devices)}`);
}

/**
 * Of several that fit, the first is taken. `standard` gives the device for a direction that has no name; the outputs are
 * chosen first. `--device` may name one that lacks a direction, which is then left out.
 */
export function chooseDevices<T extends DeviceInfo>(
  system: string,
  devices: readonly T[],
  request: DeviceRequest,
  standard: (side: Side, outputs?: T) => T | undefined,
): Chosen<T> {
  const chosen: Chosen<T> = {};
  for (const side of SIDES.toReversed()) {
    const able = devices.filter((device) => device[side] > 0);
    const before = request.route?.names?.[side];
    const own = side === "inputs" ? request.inputDevice : request.outputDevice;
    const wanted = before ?? own ?? request.device;
    chosen[side] = wanted === undefined ? standard(side, chosen.outputs) : matching(able, wanted, !!before)[0];
    if (wanted === undefined || chosen[side]) continue;
    if (before) throw new UserError(`${quoted(before)} has gone. The mix is kept, and plays again when it is back.`);
    if (own !== undefined) throw absence(system, `${side.slice(0, -1)} device`, own, able);
    if (matching(devices, wanted, false).length === 0) throw absence(system, "device", wanted, devices);
  }
  return chosen;
}

export const namesOf = ({ inputs, outputs }: Chosen<DeviceInfo>): Chosen<string> => ({
  inputs: inputs?.name,
  outputs: outputs?.name,
});

export const titleOf = (outputs: DeviceInfo, inputs: DeviceInfo | undefined): string =>
  `"${outputs.name}"${inputs && inputs.name !== outputs.name ? ` with input from "${inputs.name}"` : ""}`;
