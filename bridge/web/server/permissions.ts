/** What a grant lets a browser see and set. */
import { byGroupKind, type Hello, type Spec, type Status } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import type { Grant } from "./auth.js";

/** A mix's grant allows nothing while its id is not a monitor mix: a channel may have taken the id since. */
export function maySet({ mix }: Grant, client: EngineClient, address: string): boolean {
  if (mix === undefined) return true;
  if (!client.monitors.includes(mix)) return false;
  const [, send] = /^\/tracks\/[^/]+\/to\/([^/]+)\/(?:level|on)$/.exec(address) ?? [];
  return send === mix || address === `/tracks/${mix}/fader`;
}

/** A musician can see the mix's mute, but cannot switch it: the engineer may have muted it to stop feedback. */
export const maySee = (grant: Grant, client: EngineClient, address: string): boolean =>
  maySet(grant, client, address === `/tracks/${grant.mix}/mute` ? `/tracks/${grant.mix}/fader` : address);

export function maySeeTrack(grant: Grant, client: EngineClient, id: string): boolean {
  const addresses = [`/tracks/${id}/fader`, `/tracks/${id}/to/${grant.mix}/level`];
  return addresses.some((address) => client.settings.has(address) && maySet(grant, client, address));
}

export function helloFor(grant: Grant, client: EngineClient, handled: number): Hello {
  const visible = [...client.settings].filter(([address]) => maySee(grant, client, address));
  const specs = new Map<Spec, number>();
  for (const [, { spec }] of visible) specs.set(spec, specs.get(spec) ?? specs.size);
  const whole = grant.mix === undefined ? client : undefined;
  return {
    type: "hello",
    handled,
    name: client.name,
    tracks: client.tracks.filter(({ id }) => maySeeTrack(grant, client, id)),
    ...byGroupKind((kind) => whole?.[kind] ?? []),
    monitors: whole?.monitors ?? [],
    scenes: whole?.scenes ?? [],
    specs: [...specs.keys()],
    parameters: visible.map(([address, { spec, value }]) => [address, specs.get(spec) ?? 0, value]),
    status: client.meters?.status as Status,
  };
}
