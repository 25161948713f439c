/** JACK's clients as devices. A server may have several cards, and channels must not run on from one to the next. */
import { type Chosen, chooseDevices } from "../common/choose-devices.js";
import type { DeviceInfo, DeviceRequest, Side } from "../common/driver.js";
import { type Client, PORT } from "./client.js";

const ownerOf = (port: string): string => port.slice(0, port.indexOf(":"));

/** Our inputs are wired to outputs, and our outputs to inputs. */
const FACING = { inputs: PORT.output, outputs: PORT.input } as const;

export const hardwarePorts = (client: Client, side: Side): string[] => client.portNames(FACING[side] | PORT.physical);

/** What one side of ours can be wired to. A card's own ports, if it has any, and so not PipeWire's monitors of it. */
export function portsOf(client: Client, owner: string | undefined, side: Side): string[] {
  const owned = (names: string[]): string[] => names.filter((name) => name.startsWith(`${owner}:`));
  if (owner === undefined) return [];
  const physical = owned(hardwarePorts(client, side));
  return physical.length > 0 ? physical : owned(client.portNames(FACING[side]));
}

export function devicesOf(client: Client): DeviceInfo[] {
  return [...new Set(client.portNames(0).map(ownerOf))].map((name) => ({
    name,
    inputs: portsOf(client, name, "inputs").length,
    outputs: portsOf(client, name, "outputs").length,
  }));
}

/** The first card, which under PipeWire is the default one. The inputs stay on the outputs' card if they can. */
export function standardCard(client: Client, side: Side, outputs?: string): string | undefined {
  const owners = hardwarePorts(client, side).map(ownerOf);
  return owners.find((owner) => owner === outputs) ?? owners[0];
}

/** Only the cards that the user has named. */
export const namedCards = (client: Client, request: DeviceRequest): Chosen<DeviceInfo> =>
  chooseDevices("JACK", devicesOf(client), request, () => undefined);
