/** Plain facts about a show that has been read. */
import type { Show, Track } from "./schema.js";

export type { Show, Track };

export const widthOf = ({ stereo, input, output }: Track): 1 | 2 =>
  stereo || input.length === 2 || output.length === 2 ? 2 : 1;

/** How many channels the interface needs on one side: the highest that the show names. */
export function channelCount(show: Show, side: "input" | "output"): number {
  return Math.max(0, ...[...show.tracks.values()].flatMap((track) => track[side]));
}
