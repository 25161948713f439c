/** When a live finding is good enough to act on. */

import { type Answer, agree, isAnswer, type Offset } from "../estimator/reading.js";
import type { Finding } from "./analysis.js";

/** How long an answer must hold: to be believed, to be so without both halves of the evidence, and to replace another. */
const LASTING_SECONDS = { steady: 1, unsteady: 3, move: 2 } as const;
/** Of an answer's slack. Following ignores smaller changes. */
const DEAD_BAND = 0.25;
/** Sound this far below the source is taken for the spill of another, heard in a pause. */
const SPILL_DB = 15;

export function isSure({ reading, steadySeconds, lastedSeconds, hasPaused }: Finding): boolean {
  if (!isAnswer(reading)) return false;
  const hasLasted = steadySeconds >= LASTING_SECONDS.steady || lastedSeconds >= LASTING_SECONDS.unsteady;
  return hasLasted || (hasPaused && reading.isSteady);
}

/** Decides when following moves one track. */
export class Follower {
  /** The highest level at which the stored offset has been borne out. */
  private sourceDb = -Infinity;

  /** For each sure finding. */
  wantsMove(answer: Answer, { steadySeconds, levelDb }: Finding, stored: Offset): boolean {
    if (agree(answer, stored, answer.slackFrames)) this.sourceDb = Math.max(this.sourceDb, levelDb);
    if (agree(answer, stored, DEAD_BAND * answer.slackFrames)) return false;
    return steadySeconds >= LASTING_SECONDS.move && levelDb > this.sourceDb - SPILL_DB;
  }

  settleOn({ levelDb }: Finding, isFresh: boolean): void {
    this.sourceDb = isFresh ? levelDb : Math.max(this.sourceDb, levelDb);
  }
}
