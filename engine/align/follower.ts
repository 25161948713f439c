/** Decides when a result of live alignment is reliable enough to apply. */
import { type Answer, isAnswer, type Offset, offsetsAgree } from "../estimator/reading.js";
import type { ChannelResult } from "./analysis.js";

/** How long an answer must last: to be accepted if steady, to be accepted if not, and to replace a stored offset. */
const LASTING_SECONDS = { steady: 1, unsteady: 3, move: 2 } as const;
/** Follow mode ignores changes smaller than this share of an answer's tolerance. */
const DEAD_BAND = 0.25;
/** Sound this far below the source's level is treated as spill from another source, picked up in a pause. */
const SPILL_DB = 15;

export function isSure({ reading, steadySeconds, lastedSeconds, hasPaused }: ChannelResult): boolean {
  if (!isAnswer(reading)) return false;
  const hasLasted = steadySeconds >= LASTING_SECONDS.steady || lastedSeconds >= LASTING_SECONDS.unsteady;
  return hasLasted || (hasPaused && reading.isSteady);
}

/** Decides when follow mode changes the stored offset of one track. */
export class Follower {
  /** The highest level at which a result has confirmed the stored offset. */
  private sourceDb = -Infinity;

  /** Call for every result that `isSure`, because this also tracks the source's level. */
  shouldMove(answer: Answer, { steadySeconds, levelDb }: ChannelResult, stored: Offset): boolean {
    if (offsetsAgree(answer, stored, answer.toleranceFrames)) this.sourceDb = Math.max(this.sourceDb, levelDb);
    if (offsetsAgree(answer, stored, DEAD_BAND * answer.toleranceFrames)) return false;
    return steadySeconds >= LASTING_SECONDS.move && levelDb > this.sourceDb - SPILL_DB;
  }

  accept({ levelDb }: ChannelResult, isNewMeasurement: boolean): void {
    this.sourceDb = isNewMeasurement ? levelDb : Math.max(this.sourceDb, levelDb);
  }
}
