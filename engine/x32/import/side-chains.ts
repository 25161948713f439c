/** Connects the keys of gates and compressors, except those that would form a loop. */
import { type Endpoints, findLoop } from "../../latency/order.js";
import { isAudible } from "./draft.js";
import type { Losses } from "./losses.js";
import { type Channel, channelAt } from "./stereo-links.js";

/** To avoid a loop, audible sends are kept first, then keys, and last the sends that are down or off. */
export function connectKeys(channels: readonly Channel[], losses: Losses): void {
  const ids = channels.map(({ id }) => id);
  const sends = channels.flatMap(({ id, track }) => [...track.to].map(([to, send]) => ({ from: id, to, send, track })));
  const kept: Endpoints[] = sends.filter(({ send }) => isAudible(send));
  const tryConnect = (added: Endpoints): boolean => !findLoop(ids, [...kept, added]) && kept.push(added) > 0;
  let isKeyed = false;
  for (const { id, track } of channels) {
    for (const section of [track.gate, track.comp, ...(track.inserts ?? [])]) {
      if (section?.key === undefined) continue;
      const from = channelAt(channels, String(section.key))?.id ?? id;
      delete section.key;
      if (from === id) continue;
      const warn = section.on === false ? () => {} : losses.of(id);
      if (tryConnect({ from, to: id })) {
        section.key = from;
        isKeyed = true;
        warn("Keys hear their track after its EQ and dynamics, and not while it is muted", `from ${from}`);
      } else {
        warn("Keys that would form a loop are left out, so the track keys itself", `from ${from}`);
      }
    }
  }
  if (!isKeyed) return;
  for (const { from, to, send, track } of sends) {
    if (isAudible(send) || tryConnect({ from, to })) continue;
    track.to.delete(to);
    if (send.level > -Infinity) losses.of(from)("Sends that are off and would loop through a key are left out", to);
  }
}
