/** Control by OSC: a client can set, read and subscribe to every address. */
import type { Unsubscribable } from "rxjs";
import { causeOf, normaliseAddress, UserError, unknownAddressError } from "../../engine/remote.js";
import { type BridgeReadout, bridgeReadouts } from "../client/readouts.js";
import { decodeOsc, encodeOsc, type OscRequest } from "../protocols/osc.js";
import type { Datagram } from "../transports/udp.js";
import type { RemoteContext, RemoteProtocol } from "./protocol.js";

/** Past this limit, a new subscriber replaces the oldest. */
const MAX_SUBSCRIBERS = 32;

export const OSC = { name: "osc", title: "OSC", hasHostFlag: true, serve } as const satisfies RemoteProtocol;

function serve({ client, datagrams$, dropped, onDropped }: RemoteContext): Unsubscribable[] {
  const subscribers = new Map<string, Datagram["reply"]>();
  let readouts = new Map<string, BridgeReadout>();

  const subscribe = ({ sender, reply }: Datagram): void => {
    subscribers.delete(sender);
    subscribers.set(sender, reply);
    for (const oldest of [...subscribers.keys()].slice(0, -MAX_SUBSCRIBERS)) subscribers.delete(oldest);
  };
  const actions = new Map<string, (from: Datagram) => unknown>([
    ["/subscribe", subscribe],
    ["/unsubscribe", ({ sender }) => subscribers.delete(sender)],
    // Answering an error with an error could go on for ever.
    ["/error", () => {}],
  ]);

  const encodeValue = (address: string): DataView => {
    const setting = client.settings.get(address);
    if (setting) return encodeOsc(address, setting.value, "step" in setting.spec);
    const readout = readouts.get(address);
    if (readout) return encodeOsc(address, readout.read(), readout.isInteger);
    throw unknownAddressError(address, [...client.settings.keys(), ...readouts.keys(), ...actions.keys()]);
  };

  const handle = (request: OscRequest, from: Datagram, refuse: (reason: string) => void): void => {
    const plain = normaliseAddress(request.address);
    const address = client.settings.has(plain) ? plain : request.address;
    const spec = client.settings.get(address)?.spec;
    // An edit's address and its value may come as two arguments.
    const isText = spec?.kind === "action" && spec.takes !== undefined && request.values.length > 1;
    const values = isText && !request.values.includes(null) ? [request.values.join(" ")] : request.values;
    const [value = spec?.kind === "action" && spec.takes === undefined ? true : undefined] = values;
    const action = actions.get(address);
    if (action) action(from);
    else if (!client.isConnected) throw new UserError("the engine is not running.");
    else if (value === undefined) from.reply(encodeValue(address));
    else if (readouts.has(address)) throw new UserError(`${address} can be read, but not set.`);
    else if (client.settings.has(address) && (value === null || values.length > 1)) {
      throw new UserError(`${address} takes one number, switch or word.`);
    } else client.set(address, value ?? "", refuse);
  };

  const receive = (datagram: Datagram): void => {
    const requests = decodeOsc(datagram.bytes);
    if (!requests) onDropped();
    const refuse = (reason: string): void => datagram.reply(encodeOsc("/error", reason));
    for (const request of requests ?? []) {
      try {
        handle(request, datagram, refuse);
      } catch (error) {
        refuse(causeOf(error));
      }
    }
  };

  const publish = (address: string): void => {
    for (const reply of subscribers.values()) reply(encodeValue(address));
  };

  const listReadouts = (): void => {
    readouts = bridgeReadouts(client, dropped);
  };

  return [client.tracks$.subscribe(listReadouts), datagrams$.subscribe(receive), client.changes$.subscribe(publish)];
}
