/** Reads, watches and saves the show file, and remembers the text of it that was last merged into the mix. */
import { once } from "node:events";
import { accessSync, constants, existsSync, unwatchFile, watchFile } from "node:fs";
import { mergeShows } from "../show/data/merge.js";
import { readShow } from "../show/load.js";
import { findShowProblems } from "../show/rules.js";
import type { Show } from "../show/schema/show.js";
import { MAX_FILE_BYTES, MAX_FILE_MEGABYTES, readText } from "../system/read-text.js";
import { replaceFile } from "../system/replace-file.js";
import { startThread } from "../system/threads.js";
import { causeOf, ignoreErrors, prefixErrors, UserError } from "../util/errors.js";
import { throwIfProblems } from "../yaml/problems.js";
import { YamlFile } from "../yaml/yaml-file.js";
import type { FileJob, ParsedText } from "./thread.js";

const POLL_MS = 100;
/** A changed file is read only after this long: an editor may write in pieces, and half a show can be valid. */
const SETTLE_MS = 250;

async function runInThread(job: FileJob): Promise<ParsedText> {
  const thread = startThread("#file-thread", job);
  const [parsed] = await once(thread, "message");
  void thread.terminate();
  return parsed;
}

function showOrThrow(parsed: ParsedText): Show {
  if ("failure" in parsed) throw new UserError(parsed.failure);
  return parsed.show;
}

export class ShowSource {
  /** The parsed form of `text`, and of what the file has held since. */
  private cache: ParsedText[];

  /** `text` is the version of the file that the mix is based on. Give `show` if `text` has been parsed already. */
  constructor(
    readonly path: string,
    public text: string,
    show?: Show,
  ) {
    this.cache = show ? [{ text, show }] : [];
  }

  /** The show in `text`. Undefined if that no longer parses, as when a preset that it names has gone. */
  get base(): Show | undefined {
    return ignoreErrors(() => this.read(this.text));
  }

  /** Parses in another thread, so that the next `mergeChanges` is quick. */
  async readAhead(): Promise<void> {
    const { path } = this;
    const now = this.fileText;
    if (now === this.text) return;
    const base = this.cached(this.text) ?? runInThread({ path, text: this.text });
    this.cache = await Promise.all([base, runInThread({ path, text: now })]);
  }

  /** If the file has changed, calls `apply` with those changes merged into `mix`. After a throw they stay pending. */
  mergeChanges(mix: Show, apply: (next: Show) => void): boolean {
    const text = this.fileText;
    if (text === this.text) return false;
    const show = this.read(text);
    const next = mergeShows(this.base ?? { ...mix, scenes: [] }, mix, show);
    try {
      throwIfProblems(findShowProblems(next));
      apply(next);
    } catch (error) {
      throw new UserError(`${this.path}: with the edits that were made while running, ${causeOf(error)}`);
    }
    Object.assign(this, { text, cache: [{ text, show }] });
    return true;
  }

  /** Throws if `save` is already known to fail: the file is read-only, or its text is invalid. */
  checkCanSave(): void {
    if (existsSync(this.path)) prefixErrors(this.path, () => accessSync(this.path, constants.W_OK));
    const parsed = this.cached(this.fileText);
    if (parsed) showOrThrow(parsed);
  }

  /** Call `mergeChanges` first: this throws if the file has changes that have not been merged. */
  async save(wanted: Show): Promise<void> {
    const { path } = this;
    const parsed = await runInThread({ path, text: this.text, wanted });
    const { text } = parsed;
    showOrThrow(parsed);
    if (Buffer.byteLength(text) > MAX_FILE_BYTES) {
      throw new UserError(`${path}: it would pass the limit of ${MAX_FILE_MEGABYTES} MB. Delete some scenes.`);
    }
    if (this.fileText !== this.text) throw new UserError(`${path}: something else has just written it.`);
    if (text !== this.text || !existsSync(path)) replaceFile(path, text);
    Object.assign(this, { text, cache: [parsed] });
  }

  /** Writes a show to another file, with this file's comments and layout. */
  async copyTo(path: string, wanted: Show): Promise<void> {
    const parsed = await runInThread({ path, text: this.text, wanted });
    showOrThrow(parsed);
    replaceFile(path, parsed.text);
  }

  /** Calls `onSaved` soon, and after each write to the file has settled. Returns a function that stops watching. */
  watch(onSaved: () => void): () => void {
    const timer = setTimeout(onSaved, SETTLE_MS);
    watchFile(this.path, { interval: POLL_MS }, () => timer.refresh());
    return () => {
      unwatchFile(this.path);
      clearTimeout(timer);
    };
  }

  /** A missing file counts as unchanged, and a save creates it again. */
  private get fileText(): string {
    return existsSync(this.path) ? readText(this.path) : this.text;
  }

  private cached(text: string): ParsedText | undefined {
    return this.cache.find((parsed) => parsed.text === text);
  }

  private read(text: string): Show {
    const parsed = this.cached(text) ?? { text, show: readShow(new YamlFile(this.path, text)) };
    if (!this.cache.includes(parsed)) this.cache.push(parsed);
    return showOrThrow(parsed);
  }
}
