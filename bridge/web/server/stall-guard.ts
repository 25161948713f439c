/** Keeps a page's changes from landing as one jump when a stalled link returns. */
import type { Spec } from "../../../engine/remote.js";
import type { PageSet } from "../protocol/messages.js";
import { BEAT_MS } from "./updates.js";

export const HELD_UP = "The link stalled. A change was held up on its way, and was not made.";

/** How old the page's view may be when a change arrives. */
const STALE_MS = 1500;
/** How much later than usual a number may arrive. A finger moves on meanwhile, and all of that would be one step. */
const LATE_MS = 250;

export class StallGuard {
  private droppedSerial = 0;

  constructor(
    private readonly patience: number,
    private readonly roundTripMs: () => number,
  ) {}

  /** Whether to drop a change. `awaitedSinceMs` is when the oldest change that the engine has not answered came. */
  drops(request: PageSet, kind: Spec["kind"] | undefined, awaitedSinceMs = Infinity): boolean {
    const { serial, seenMs = Infinity, seenSerial = Infinity } = request;
    const nowMs = performance.now();
    if (kind !== "number") return nowMs - seenMs > STALE_MS * this.patience;
    const limitMs = Math.min(STALE_MS, BEAT_MS + this.roundTripMs() + LATE_MS) * this.patience;
    // The end of a drag arrives fresh, but goes on from values that were dropped, until the page has heard of that.
    const isDropped = nowMs - Math.min(seenMs, awaitedSinceMs) > limitMs || seenSerial < this.droppedSerial;
    if (isDropped) this.droppedSerial = serial;
    return isDropped;
  }
}
