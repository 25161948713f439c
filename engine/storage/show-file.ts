/** The user's show file, and the text of it that the running mix has taken in. */
import { once } from "node:events";
import { accessSync, constants, existsSync, unwatchFile, watchFile } from "node:fs";
import { mergeShows } from "../show/data/merge.js";
import { readShow } from "../show/load.js";
import { problemsIn } from "../show/rules.js";
import type { Show } from "../show/schema/show.js";
import { MAX_FILE_BYTES, MAX_FILE_MEGABYTES, readText } from "../system/read-text.js";
import { replaceText } from "../system/replace-text.js";
import { startThread } from "../system/threads.js";
import { at, causeOf, UserError } from "../util/errors.js";
import { YamlFile } from "../yaml/document.js";
import { refuseProblems } from "../yaml/problems.js";
import type { Paperwork, Reading } from "./thread.js";

const POLL_MS = 100;
/** An editor may write in pieces, and half a show can be a valid one. */
const SETTLE_MS = 250;

async function elsewhere(paperwork: Paperwork): Promise<Reading> {
  const thread = startThread("#file-thread", paperwork);
  const [reading] = await once(thread, "message");
  void thread.terminate();
  return reading;
}

function showIn(reading: Reading): Show {
  if ("failure" in reading) throw new UserError(reading.failure);
  return reading.show;
}

export class ShowSource {
  /** Of `text`, and of what the file has held since. */
  private readings: Reading[];

  /** `show` is what `text` says, if that is known already. */
  constructor(
    readonly path: string,
    public text: string,
    show?: Show,
  ) {
    this.readings = show ? [{ text, show }] : [];
  }

  /** Nothing if the text cannot be read any more, as when a preset that it names has gone. */
  get base(): Show | undefined {
    try {
      return this.read(this.text);
    } catch {
      return undefined;
    }
  }

  /** Has another thread do the slow part of `takeChanges`. */
  async readAhead(): Promise<void> {
    const { path } = this;
    const now = this.fileText;
    if (now === this.text) return;
    const readings = [
      this.readingOf(this.text) ?? elsewhere({ path, text: this.text }),
      elsewhere({ path, text: now }),
    ];
    this.readings = await Promise.all(readings);
  }

  /** If the file has changed, hands `take` the mix with those changes. If either throws, they are still to be taken in. */
  takeChanges(mix: Show, take: (next: Show) => void): boolean {
    const text = this.fileText;
    if (text === this.text) return false;
    const show = this.read(text);
    const next = mergeShows(this.base ?? { ...mix, scenes: [] }, mix, show);
    try {
      refuseProblems(problemsIn(next));
      take(next);
    } catch (error) {
      throw new UserError(`${this.path}: with the edits that were made while running, ${causeOf(error)}`);
    }
    Object.assign(this, { text, readings: [{ text, show }] });
    return true;
  }

  /** Throws what is known at once to stand in the way of `save`. */
  checkSaving(): void {
    if (existsSync(this.path)) at(this.path, () => accessSync(this.path, constants.W_OK));
    const reading = this.readingOf(this.fileText);
    if (reading) showIn(reading);
  }

  /** Any changes to the file must have been taken in. */
  async save(wanted: Show): Promise<void> {
    const { path } = this;
    const reading = await elsewhere({ path, text: this.text, wanted });
    const { text } = reading;
    showIn(reading);
    if (Buffer.byteLength(text) > MAX_FILE_BYTES) {
      throw new UserError(`${path}: it would pass the limit of ${MAX_FILE_MEGABYTES} MB. Delete some scenes.`);
    }
    if (this.fileText !== this.text) throw new UserError(`${path}: something else has just written it.`);
    if (text !== this.text || !existsSync(path)) replaceText(path, text);
    Object.assign(this, { text, readings: [reading] });
  }

  /** Writes a show to another file, in the form of this one. */
  async copyTo(path: string, wanted: Show): Promise<void> {
    const reading = await elsewhere({ path, text: this.text, wanted });
    showIn(reading);
    replaceText(path, reading.text);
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

  /** A file that has gone has not changed, and a save brings it back. */
  private get fileText(): string {
    return existsSync(this.path) ? readText(this.path) : this.text;
  }

  private readingOf(text: string): Reading | undefined {
    return this.readings.find((reading) => reading.text === text);
  }

  private read(text: string): Show {
    const reading = this.readingOf(text) ?? { text, show: readShow(new YamlFile(this.path, text)) };
    if (!this.readings.includes(reading)) this.readings.push(reading);
    return showIn(reading);
  }
}
