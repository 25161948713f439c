/** The user's show file, and the text of it that the running mix has taken in. */
import { unwatchFile, watchFile } from "node:fs";
import { YamlFile } from "../../files/document.js";
import { causeOf, UserError } from "../../files/errors.js";
import { refuseProblems } from "../../files/issues.js";
import { replaceText } from "../../files/replace.js";
import { MAX_FILE_BYTES, MAX_FILE_MEGABYTES, readText } from "../../files/text.js";
import { copyOf } from "../edit/data.js";
import { mergeShows } from "../edit/merge.js";
import { readShow } from "../load.js";
import { problemsIn } from "../rules.js";
import type { Show } from "../track.js";
import { rewritten } from "./rewrite.js";

const POLL_MS = 100;
/** An editor may write in pieces, and half a show can be a valid one. */
const SETTLE_MS = 250;

export class ShowSource {
  /** `parsed` is what `text` says, if that is known already. */
  constructor(
    readonly path: string,
    public text: string,
    private parsed?: Show,
  ) {}

  /** Nothing if the text cannot be read any more, as when a preset that it names has gone. */
  get base(): Show | undefined {
    try {
      this.parsed ??= readShow(new YamlFile(this.path, this.text));
    } catch {
      return undefined;
    }
    return this.parsed;
  }

  /** If the file has changed, hands `take` the mix with those changes. If either throws, they are still to be taken in. */
  takeChanges(mix: Show, take: (next: Show) => void): boolean {
    const text = readText(this.path);
    if (text === this.text) return false;
    const theirs = readShow(new YamlFile(this.path, text));
    const next = mergeShows(this.base ?? { ...mix, scenes: [] }, mix, theirs);
    try {
      refuseProblems(problemsIn(next));
      take(next);
    } catch (error) {
      throw new UserError(`${this.path}: with the edits that were made while running, ${causeOf(error)}`);
    }
    Object.assign(this, { text, parsed: theirs });
    return true;
  }

  /** Any changes to the file must have been taken in. */
  save(mix: Show): void {
    const { text, show } = rewritten(this.path, this.text, copyOf(mix));
    if (Buffer.byteLength(text) > MAX_FILE_BYTES) {
      throw new UserError(`${this.path}: it would pass the limit of ${MAX_FILE_MEGABYTES} MB. Delete some scenes.`);
    }
    if (text !== this.text) replaceText(this.path, text);
    Object.assign(this, { text, parsed: show });
  }

  /** Calls `onSaved` whenever the file has been written and then left alone. Returns what ends that. */
  watch(onSaved: () => void): () => void {
    const timer = setTimeout(onSaved, SETTLE_MS);
    watchFile(this.path, { interval: POLL_MS }, () => timer.refresh());
    return () => {
      unwatchFile(this.path);
      clearTimeout(timer);
    };
  }
}
