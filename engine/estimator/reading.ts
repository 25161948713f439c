/** The estimator's result for one channel against the reference: an answer, or the reason why there is none. */

/** The keys are released: they appear as statuses and in `--json` output. */
export const NO_ANSWERS = {
  short: "there is too little sound, or too few hits, for the range",
  silence: "it or the reference is silent, or too quiet",
  tone: "a steady tone fits many offsets equally well",
  unrelated: "it has too little in common with the reference",
  ambiguous: "several offsets fit about equally well",
  disagree: "the readings disagree: something moved, or there is more than one source",
  range: "the best match lies beyond the range",
} as const;
export type NoAnswer = keyof typeof NO_ANSWERS;

export interface Offset {
  /** Positive when the channel is later than the reference. */
  readonly offsetFrames: number;
  readonly inverted: boolean;
}

export interface Answer extends Offset {
  /** From 0.5, when the answer only just passes its weakest test, towards 1. */
  readonly confidence: number;
  readonly method: "correlation" | "onsets";
  /** How far another reading may differ from this one and still agree with it. */
  readonly toleranceFrames: number;
  /** Whether the earlier and the later half of the evidence both support the answer. */
  readonly isSteady: boolean;
}

export type Reading = Answer | NoAnswer;

export const isAnswer = <A extends Answer>(reading: A | NoAnswer | undefined): reading is A =>
  typeof reading === "object";

/** Each margin is a measured value divided by the minimum that passes its test. */
export const confidenceOf = (...margins: number[]): number => 1 - 0.5 / Math.min(...margins);

export const offsetsAgree = (a: Offset, b: Offset, toleranceFrames: number): boolean =>
  a.inverted === b.inverted && Math.abs(a.offsetFrames - b.offsetFrames) <= toleranceFrames;
