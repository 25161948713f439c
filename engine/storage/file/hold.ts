/** Holds back a text of the show file that looks cut short, until its rest comes or it turns out to be meant. */
import { statSync } from "node:fs";
import { isSameText, type Parts } from "../../show/show-file.js";
import { UserError } from "../../util/errors.js";
import { stampOf } from "./file-jobs.js";

const HOLD_MS = 5000;
/** A timer can fire slightly early, and the warning would then be given twice. */
const TIMER_SLACK_MS = 20;

interface HeldText {
  readonly parts: Parts;
  readonly stamp: string;
  readonly dueAtMs: number;
  /** Whether the file has been written with this text twice, which a writer that has paused or died does not do. */
  readonly isRepeated: boolean;
}

export class Hold {
  /** Called when a text has waited long enough. */
  onDue?: () => void;
  private held?: HeldText;
  private timer?: NodeJS.Timeout;
  private isFirstText = true;

  constructor(private readonly path: string) {}

  /** Throws while the text must wait. If it `isRisky`, time is not enough: it must be written again too. */
  checkHasWaited(parts: Parts, stamp: string, isRisky: boolean): void {
    const { path, held } = this;
    if (held?.stamp !== stamp) {
      // At the start the file may have lain there for days. Later its time is not used, as its clock may be wrong.
      const ageMs = this.isFirstText ? Math.max(0, Date.now() - statSync(path).mtimeMs) : 0;
      this.release();
      const isRepeated = !!held && isSameText(held.parts, parts);
      this.held = { parts, stamp, dueAtMs: performance.now() + HOLD_MS - ageMs, isRepeated };
    }
    const { dueAtMs, isRepeated } = this.held as HeldText;
    // A full disk cuts a file at the same place each time, but seldom at the end of a line.
    const hasLineEnd = parts.findLast(Boolean)?.endsWith("\n");
    if (isRisky && !(isRepeated && hasLineEnd)) {
      const cure = hasLineEnd ? "save it once more" : "end its last line, and save it again";
      throw new UserError(`${path}: it looks half written, as its end is missing. If that is meant, ${cure}.`);
    }
    const leftMs = dueAtMs - performance.now();
    clearTimeout(this.timer);
    if (leftMs <= 0) return;
    this.timer = setTimeout(() => this.onDue?.(), Math.ceil(leftMs) + TIMER_SLACK_MS).unref();
    const when = `in ${Math.ceil(leftMs / 1000)} s`;
    throw new UserError(
      `${path}: its end is missing, so it may be half written. If no more comes, it is applied ${when}.`,
    );
  }

  release(): void {
    clearTimeout(this.timer);
    this.held = undefined;
    this.isFirstText = false;
  }

  checkIsReleased(): void {
    if (this.held?.stamp === stampOf(this.path))
      throw new UserError(`${this.path}: its end is missing, so it may still be being written.`);
  }
}
