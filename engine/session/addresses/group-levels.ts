/** What DCAs, mute groups and solos make of a track. */

import type { Show } from "../../show/schema/show.js";
import type { RuntimeState } from "./operations.js";

export function dcaGainDb({ dcas }: Show, id: string): number {
  let sumDb = 0;
  for (const { tracks, fader } of dcas.values()) if (tracks.has(id)) sumDb += fader;
  return sumDb;
}

export function isSilenced({ dcas, muteGroups }: Show, id: string): boolean {
  for (const { tracks, mute } of dcas.values()) if (mute && tracks.has(id)) return true;
  for (const { tracks, on } of muteGroups.values()) if (on && tracks.has(id)) return true;
  return false;
}

/** How the cue output hears a track, if it does. A DCA is heard with its balance, and so after the faders. */
export function cueModeOf({ dcas, cue }: Show, { solos }: RuntimeState, id: string): Show["cue"]["mode"] | undefined {
  if (solos.has(`/tracks/${id}`)) return cue.mode;
  for (const [dca, { tracks }] of dcas) if (tracks.has(id) && solos.has(`/dcas/${dca}`)) return "afl";
  return undefined;
}
