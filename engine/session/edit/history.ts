/** What `/undo` can take back. */

import { isSame } from "../../show/data/containers.js";
import type { Show, Track } from "../../show/schema/show.js";
import { UserError } from "../../util/errors.js";

const DEPTH = 32;
/** Stands on both sides for a track that a step left alone. */
const UNCHANGED = Object.freeze({}) as Track;

export interface Step {
  /** Such as `the recall of "Verse"`. */
  readonly what: string;
  readonly before: Show;
  readonly after: Show;
  /** The scene that was current before. */
  readonly scene: string;
  /** The addresses that it recalled, which may still be fading. */
  readonly recalled?: readonly string[];
}

export class History {
  private readonly steps: Step[] = [];

  get latest(): Step | undefined {
    return this.steps.at(-1);
  }

  /** The step's shows are used up. */
  add(step: Step): void {
    const { before, after } = step;
    for (const [id, track] of before.tracks) {
      if (isSame(track, after.tracks.get(id))) for (const { tracks } of [before, after]) tracks.set(id, UNCHANGED);
    }
    this.steps.push(step);
    if (this.steps.length > DEPTH) this.steps.shift();
  }

  /** The step is kept if `undo` throws. */
  takeBack<T>(undo: (step: Step) => T): T {
    const step = this.latest;
    if (!step) throw new UserError("there is no recall or edit to take back.");
    const result = undo(step);
    this.steps.pop();
    return result;
  }
}
