/** What groups, such as DCAs and mute groups, and solos do to a track. */
import { GROUPS } from "../../features/index.js";
import type { Show } from "../../show/schema/show.js";
import type { RuntimeState } from "./runtime-state.js";

export function groupGainDb(show: Show, id: string): number {
  let sumDb = 0;
  for (const { name, gainDb } of GROUPS) {
    if (gainDb) for (const group of show[name].values()) if (group.tracks.has(id)) sumDb += gainDb(group as never);
  }
  return sumDb;
}

export function isMutedByGroup(show: Show, id: string): boolean {
  for (const { name, mutes } of GROUPS) {
    for (const group of show[name].values()) if (mutes?.(group as never) && group.tracks.has(id)) return true;
  }
  return false;
}

/** Where the cue output takes a track from, if at all. A soloed group keeps its balance, so it is after the faders. */
export function cueModeOf(show: Show, { solos }: RuntimeState, id: string): Show["cue"]["mode"] | undefined {
  if (solos.size === 0) return undefined;
  if (solos.has(`/tracks/${id}`)) return show.cue.mode;
  for (const { name } of GROUPS) {
    for (const [group, { tracks }] of show[name]) if (tracks.has(id) && solos.has(`/${name}/${group}`)) return "afl";
  }
  return undefined;
}
