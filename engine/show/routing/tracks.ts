import type { Show, Track } from "../schema/show.js";

export const widthOf = ({ stereo, input, output }: Track): 1 | 2 =>
  stereo || input.length === 2 || output.length === 2 ? 2 : 1;

/** The tracks that this track reaches through sends, directly or through other tracks. */
export function downstreamOf({ tracks }: Show, id: string): Set<string> {
  const found = new Set(tracks.get(id)?.to.keys());
  for (const each of found) for (const next of tracks.get(each)?.to.keys() ?? []) found.add(next);
  return found;
}
