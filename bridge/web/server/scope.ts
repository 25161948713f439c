/** What a pass lets a page see and set. */
import type { Hello, Spec, Status } from "../../../engine/remote.js";
import type { Desk } from "../../desk.js";
import type { Pass } from "./gate.js";

export function maySet({ mix }: Pass, address: string): boolean {
  if (mix === undefined) return true;
  const [, send] = /^\/tracks\/[^/]+\/to\/([^/]+)\/(?:level|on)$/.exec(address) ?? [];
  return send === mix || address === `/tracks/${mix}/fader`;
}

/** A musician sees that the mix has been muted, but cannot take that back: it may have been feeding back. */
export const maySee = (pass: Pass, address: string): boolean =>
  maySet(pass, address) || address === `/tracks/${pass.mix}/mute`;

export function seesTrack({ mix }: Pass, { settings }: Desk, id: string): boolean {
  return mix === undefined || id === mix || settings.has(`/tracks/${id}/to/${mix}/level`);
}

export function helloFor(pass: Pass, desk: Desk, handled: number): Hello {
  const seen = [...desk.settings].filter(([address]) => maySee(pass, address));
  const specs = new Map<Spec, number>();
  for (const [, { spec }] of seen) specs.set(spec, specs.get(spec) ?? specs.size);
  const { dcas = [], muteGroups = [], scenes = [] } = pass.mix === undefined ? desk : {};
  return {
    type: "hello",
    handled,
    name: desk.name,
    tracks: desk.tracks.filter(({ id }) => seesTrack(pass, desk, id)),
    dcas,
    muteGroups,
    scenes,
    specs: [...specs.keys()],
    parameters: seen.map(([address, { spec, value }]) => [address, specs.get(spec) ?? 0, value]),
    status: desk.meters?.status as Status,
  };
}
