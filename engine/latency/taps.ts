/** The points of a track that a send can take its signal from, in signal order. */
export const TAPS = ["input", "pre", "post"] as const;
export type Tap = (typeof TAPS)[number];
