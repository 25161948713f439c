/** What the estimator says about one channel against the reference. */

/** Why there may be no answer. */
export const DOUBTS = {
  short: "there is too little sound, or too few hits, for the range",
  silence: "it or the reference is silent, or too quiet",
  tone: "a steady tone fits many offsets equally well",
  unrelated: "it has too little in common with the reference",
  ambiguous: "several offsets fit about equally well",
  disagree: "the readings disagree: something moved, or there is more than one source",
  range: "the best match lies beyond the range",
} as const;
export type Doubt = keyof typeof DOUBTS;

export interface Offset {
  /** Positive when later than the reference. */
  readonly offsetFrames: number;
  readonly inverted: boolean;
}

export interface Answer extends Offset {
  /** From 0.5, where the weakest of its tests is only just passed, towards 1. */
  readonly confidence: number;
  readonly method: "correlation" | "onsets";
  /** How far another reading of the same thing may lie from it. */
  readonly slackFrames: number;
  /** Whether the earlier and the later half of the evidence both bear it out. */
  readonly isSteady: boolean;
}

export type Reading = Answer | Doubt;

export const isAnswer = <A extends Answer>(reading: A | Doubt | undefined): reading is A => typeof reading === "object";

/** Each margin is a measure divided by the least that would do. */
export const confidenceOf = (...margins: number[]): number => 1 - 0.5 / Math.min(...margins);

export const agree = (a: Offset, b: Offset, slackFrames: number): boolean =>
  a.inverted === b.inverted && Math.abs(a.offsetFrames - b.offsetFrames) <= slackFrames;
