/** Plain facts about a show that has been read. */
import type { Show, Track } from "./schema.js";

export type { Show, Track };

export const widthOf = ({ stereo, input, output }: Track): 1 | 2 =>
  stereo || input.length === 2 || output.length === 2 ? 2 : 1;
