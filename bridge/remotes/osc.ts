/** OSC as a surface: every address can be set, read and followed. */
import { ignoreElements, merge, type Observable, tap } from "rxjs";
import { causeOf, plainAddress, UserError, unknownAddress } from "../../engine/remote.js";
import type { EngineClient } from "../client/engine-client.js";
import { type DropCounts, type Reading, readingsOf } from "../client/read-only.js";
import { decodeOsc, encodeOsc, type OscRequest } from "../protocols/osc.js";
import type { Datagram } from "../transports/udp.js";

/** One more pushes out the one that subscribed longest ago. */
const MAX_SUBSCRIBERS = 32;

export function serveOsc(
  client: EngineClient,
  datagrams$: Observable<Datagram>,
  dropped: DropCounts,
  onDropped: () => void,
): Observable<never> {
  const subscribers = new Map<string, Datagram["reply"]>();
  let readings = new Map<string, Reading>();

  const actions = new Map<string, (from: Datagram) => unknown>([
    [
      "/subscribe",
      ({ sender, reply }) => {
        subscribers.delete(sender);
        subscribers.set(sender, reply);
        for (const oldest of [...subscribers.keys()].slice(0, -MAX_SUBSCRIBERS)) subscribers.delete(oldest);
      },
    ],
    ["/unsubscribe", ({ sender }) => subscribers.delete(sender)],
    // Answering an error with an error could go on for ever.
    ["/error", () => {}],
  ]);

  const answer = (address: string): DataView => {
    const setting = client.settings.get(address);
    if (setting) return encodeOsc(address, setting.value, "step" in setting.spec);
    const reading = readings.get(address);
    if (reading) return encodeOsc(address, reading.read(), reading.isWhole);
    throw unknownAddress(address, [...client.settings.keys(), ...readings.keys(), ...actions.keys()]);
  };

  const handle = (request: OscRequest, from: Datagram, refuse: (reason: string) => void): void => {
    const plain = plainAddress(request.address);
    const address = client.settings.has(plain) ? plain : request.address;
    const spec = client.settings.get(address)?.spec;
    // An edit's address and its value may come as two arguments.
    const isText = spec?.kind === "action" && spec.takes !== undefined && request.values.length > 1;
    const values = isText && !request.values.includes(null) ? [request.values.join(" ")] : request.values;
    const [value = spec?.kind === "action" && spec.takes === undefined ? true : undefined] = values;
    const action = actions.get(address);
    if (action) action(from);
    else if (!client.isConnected) throw new UserError("the engine is not running.");
    else if (value === undefined) from.reply(answer(address));
    else if (readings.has(address)) throw new UserError(`${address} can be read, but not set.`);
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
    for (const reply of subscribers.values()) reply(answer(address));
  };

  const follow = (): void => {
    readings = readingsOf(client, dropped);
  };

  return merge(
    client.tracks$.pipe(tap(follow)),
    datagrams$.pipe(tap(receive)),
    client.changes$.pipe(tap(publish)),
  ).pipe(ignoreElements());
}
