/** What a pass lets a page see and set. */
import type { Hello, Spec, Status } from "../../../engine/remote.js";
import type { Desk } from "../../client/engine-client.js";
import type { Pass } from "./auth.js";

/** A mix's link does nothing while that id is anything but a monitor mix, such as a channel that has taken it since. */
export function maySet({ mix }: Pass, desk: Desk, address: string): boolean {
  if (mix === undefined) return true;
  if (!desk.monitors.includes(mix)) return false;
  const [, send] = /^\/tracks\/[^/]+\/to\/([^/]+)\/(?:level|on)$/.exec(address) ?? [];
  return send === mix || address === `/tracks/${mix}/fader`;
}

/** A musician sees that the mix has been muted, but cannot take that back: it may have been feeding back. */
export const maySee = (pass: Pass, desk: Desk, address: string): boolean =>
  maySet(pass, desk, address === `/tracks/${pass.mix}/mute` ? `/tracks/${pass.mix}/fader` : address);

export function seesTrack(pass: Pass, desk: Desk, id: string): boolean {
  const addresses = [`/tracks/${id}/fader`, `/tracks/${id}/to/${pass.mix}/level`];
  return addresses.some((address) => desk.settings.has(address) && maySet(pass, desk, address));
}

export function helloFor(pass: Pass, desk: Desk, handled: number): Hello {
  const seen = [...desk.settings].filter(([address]) => maySee(pass, desk, address));
  const specs = new Map<Spec, number>();
  for (const [, { spec }] of seen) specs.set(spec, specs.get(spec) ?? specs.size);
  const { dcas = [], muteGroups = [], monitors = [], scenes = [] } = pass.mix === undefined ? desk : {};
  return {
    type: "hello",
    handled,
    name: desk.name,
    tracks: desk.tracks.filter(({ id }) => seesTrack(pass, desk, id)),
    dcas,
    muteGroups,
    monitors,
    scenes,
    specs: [...specs.keys()],
    parameters: seen.map(([address, { spec, value }]) => [address, specs.get(spec) ?? 0, value]),
    status: desk.meters?.status as Status,
  };
}
