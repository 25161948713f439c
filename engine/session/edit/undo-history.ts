import { isSame } from "../../show/data/plain-data.js";
import type { Show, Track } from "../../show/schema/show.js";
import { UserError } from "../../util/errors.js";

const MAX_STEPS = 32;
/** Replaces a track that a step did not change, in both `before` and `after`. */
const UNCHANGED = Object.freeze({}) as Track;

export interface UndoStep {
  /** Text for the log, such as `the recall of "Verse"`. */
  readonly description: string;
  readonly before: Show;
  readonly after: Show;
  /** The scene that was current before the step. */
  readonly scene: string;
  /** The addresses that a scene recall set. They may still be fading. */
  readonly recalledAddresses?: readonly string[];
}

export class UndoHistory {
  private readonly steps: UndoStep[] = [];

  get latest(): UndoStep | undefined {
    return this.steps.at(-1);
  }

  /** Modifies the step's two shows, which the caller must not use afterwards. */
  add(step: UndoStep): void {
    const { before, after } = step;
    for (const [id, track] of before.tracks) {
      if (isSame(track, after.tracks.get(id))) for (const { tracks } of [before, after]) tracks.set(id, UNCHANGED);
    }
    this.steps.push(step);
    if (this.steps.length > MAX_STEPS) this.steps.shift();
  }

  /** Passes the latest step to `revert`, and removes it. The step is kept if `revert` throws. */
  undo<T>(revert: (step: UndoStep) => T): T {
    const step = this.latest;
    if (!step) throw new UserError("there is no recall or edit to take back.");
    const result = revert(step);
    this.steps.pop();
    return result;
  }
}
