/** Treats each JACK client as a device, so that our channels never run on from one card to the next. */
import { type Chosen, chooseDevices } from "../common/choose-devices.js";
import type { DeviceInfo, DeviceRequest, Direction } from "../common/driver.js";
import { type Client, PORT } from "./client.js";

export const ownerOf = (port: string): string => port.slice(0, port.indexOf(":"));

/** Our inputs connect to other clients' outputs, and our outputs to their inputs. */
const PEER_FLAG = { inputs: PORT.output, outputs: PORT.input } as const;

export const hardwarePorts = (client: Client, direction: Direction): string[] =>
  client.portNames(PEER_FLAG[direction] | PORT.physical);

/** The ports of `owner` that ours can connect to. Physical ports are preferred, which skips PipeWire's monitors. */
export function cardPorts(client: Client, owner: string | undefined, direction: Direction): string[] {
  const owned = (names: string[]): string[] => names.filter((name) => name.startsWith(`${owner}:`));
  if (owner === undefined) return [];
  const physical = owned(hardwarePorts(client, direction));
  return physical.length > 0 ? physical : owned(client.portNames(PEER_FLAG[direction]));
}

export function jackDevices(client: Client): DeviceInfo[] {
  const cards = client.portNames(PORT.physical).map(ownerOf);
  return [...new Set(client.portNames(0).map(ownerOf))].map((name) => ({
    name,
    isProgram: !cards.includes(name),
    inputs: cardPorts(client, name, "inputs").length,
    outputs: cardPorts(client, name, "outputs").length,
  }));
}

/** The first card, which under PipeWire is the default one. The inputs stay on the outputs' card if they can. */
export function defaultCard(client: Client, direction: Direction, outputs?: string): string | undefined {
  const owners = hardwarePorts(client, direction).map(ownerOf);
  return owners.find((owner) => owner === outputs) ?? owners[0];
}

/** Chooses only the cards that the user has named, with no default. */
export const namedCards = (client: Client, request: DeviceRequest): Chosen<DeviceInfo> =>
  chooseDevices("JACK", jackDevices(client), request, () => undefined);
