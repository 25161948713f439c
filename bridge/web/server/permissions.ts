/** What a pass lets a page see and set. */
import type { Hello, Spec, Status } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import type { Grant } from "./auth.js";

/** A mix's link does nothing while that id is anything but a monitor mix, such as a channel that has taken it since. */
export function maySet({ mix }: Grant, client: EngineClient, address: string): boolean {
  if (mix === undefined) return true;
  if (!client.monitors.includes(mix)) return false;
  const [, send] = /^\/tracks\/[^/]+\/to\/([^/]+)\/(?:level|on)$/.exec(address) ?? [];
  return send === mix || address === `/tracks/${mix}/fader`;
}

/** A musician sees that the mix has been muted, but cannot take that back: it may have been feeding back. */
export const maySee = (pass: Grant, client: EngineClient, address: string): boolean =>
  maySet(pass, client, address === `/tracks/${pass.mix}/mute` ? `/tracks/${pass.mix}/fader` : address);

export function seesTrack(pass: Grant, client: EngineClient, id: string): boolean {
  const addresses = [`/tracks/${id}/fader`, `/tracks/${id}/to/${pass.mix}/level`];
  return addresses.some((address) => client.settings.has(address) && maySet(pass, client, address));
}

export function helloFor(pass: Grant, client: EngineClient, handled: number): Hello {
  const seen = [...client.settings].filter(([address]) => maySee(pass, client, address));
  const specs = new Map<Spec, number>();
  for (const [, { spec }] of seen) specs.set(spec, specs.get(spec) ?? specs.size);
  const { dcas = [], muteGroups = [], monitors = [], scenes = [] } = pass.mix === undefined ? client : {};
  return {
    type: "hello",
    handled,
    name: client.name,
    tracks: client.tracks.filter(({ id }) => seesTrack(pass, client, id)),
    dcas,
    muteGroups,
    monitors,
    scenes,
    specs: [...specs.keys()],
    parameters: seen.map(([address, { spec, value }]) => [address, specs.get(spec) ?? 0, value]),
    status: client.meters?.status as Status,
  };
}
