/** Reads, watches and saves the show file, and remembers the text of it that was last merged into the mix. */
import { accessSync, constants, existsSync, statSync, unwatchFile, watchFile } from "node:fs";
import { mergeShows } from "../../show/data/merge.js";
import { copyShow } from "../../show/data/plain-data.js";
import { readShow } from "../../show/load.js";
import { findShowProblems } from "../../show/rules.js";
import type { Show } from "../../show/schema/show.js";
import { isSameText, joined, type Parts, partsOf } from "../../show/show-file.js";
import { startThread } from "../../system/threads.js";
import { causeOf, ignoreErrors, prefixErrors, UserError } from "../../util/errors.js";
import { fromJson, toJson } from "../../util/json.js";
import { mapRecord } from "../../util/records.js";
import { throwIfProblems } from "../../yaml/problems.js";
import { type AppliedCut, isLouder, withoutCut } from "./cut-short.js";
import { type FileJob, type JobNote, type JobResult, partsOr, runFileJob, stampOf } from "./file-jobs.js";
import { Hold } from "./hold.js";
import { RenameWatch } from "./rename-watch.js";
import { type FileContents, ShowChannel } from "./show-channel.js";

const POLL_MS = 100;
/** A changed file is read only after this long: an editor may write in pieces, and half a show can be valid. */
const SETTLE_MS = 250;
/** The control thread can read and compare a file of this size in under a millisecond. */
const SMALL_FILE_BYTES = 100_000;
/** The lower a thread's limit, the sooner V8 collects its garbage. The largest show needs about half of this. */
const THREAD_LIMITS = { maxOldGenerationSizeMb: 1900 };

async function runInThread(job: FileJob, files: readonly FileContents[]): Promise<JobResult> {
  const thread = startThread("#file-thread", undefined, THREAD_LIMITS);
  try {
    const channel = new ShowChannel(thread);
    await channel.send(job, files, files.length > 1);
    return await channel.receive<JobNote>();
  } finally {
    await thread.terminate();
  }
}

export class ShowSource {
  text: string;
  /** `text`, in parts that are each quick to write or to send. A scene that has not changed keeps its part. */
  parts: Parts;
  /** The last reading of the file. It holds for as long as the file's stamp is the same. */
  private reading?: JobResult;
  private isReadAhead = false;
  private readonly hold: Hold;
  private cut?: AppliedCut;
  private renames?: RenameWatch;

  /**
   * `text` is the version of the file that the mix is based on, or else the `parts` of an earlier source.
   * Give `show` if `text` has been parsed already.
   * `cutRecord` is what the getter of that name gave along with `text`.
   */
  constructor(
    readonly path: string,
    text: string | Parts,
    private show?: Show,
    cutRecord?: string,
  ) {
    this.parts = typeof text === "string" ? partsOf(text) : text;
    this.text = typeof text === "string" ? text : joined(text);
    this.hold = new Hold(path);
    this.cut = cutRecord === undefined ? undefined : (fromJson(cutRecord) as AppliedCut);
  }

  /** The show in `text`. Undefined if that no longer parses, as when a preset that it names has gone. */
  get base(): Show | undefined {
    if (!this.reading?.files[1]) this.show ??= ignoreErrors(() => readShow({ name: this.path, text: this.text }));
    return this.show;
  }

  /** If `text` looked cut short, the live values that it removed, apart from scenes. Changes only when `text` does. */
  get cutRecord(): string | undefined {
    if (!this.cut) return undefined;
    const { outline, ...shows } = this.cut;
    return toJson({ outline, ...mapRecord(shows, (show) => ({ ...show, scenes: [] })) });
  }

  /** Reads in another thread, so that the next `mergeChanges` is quick. */
  async readAhead(): Promise<void> {
    const { path, text, reading } = this;
    const stamp = stampOf(path);
    const isSmall = Math.max(text.length, ignoreErrors(() => statSync(path).size) ?? 0) < SMALL_FILE_BYTES;
    const isKnown = reading?.note.stamp === stamp && reading.note.failure === undefined;
    if (stamp === "" || (isSmall && ignoreErrors(() => isSameText(partsOr(this.parts, path), this.parts))))
      this.keep({ note: { stamp }, files: [] });
    else if (isSmall || !isKnown) this.keep(await runInThread(this.job, [this.contents]));
    this.isReadAhead = true;
  }

  /**
   * If the file has changed, calls `apply` with those changes merged into `mix`. After a throw they stay pending.
   * It throws while the text looks cut short; `watch` calls again when that has waited long enough.
   */
  mergeChanges(mix: Show, apply: (next: Show) => void): boolean {
    const { path, hold } = this;
    const { note, files } = (this.isReadAhead && this.reading) || this.keep(runFileJob(this.job, [this.contents]));
    this.isReadAhead = false;
    // The file has been written since it was read, so `watch` is about to call again.
    if (note.stamp !== stampOf(path)) return false;
    if (note.failure !== undefined) throw new UserError(note.failure);
    const { parts, show } = files[0] ?? {};
    const { cut: looksCut = "no", isLonger, oldOutline = "" } = note.ending ?? {};
    const cutShort = note.stamp === this.renames?.stamp ? "no" : looksCut;
    if (cutShort === "no") hold.release();
    if (!parts || !show) return false;

    const base = this.base ?? { ...mix, scenes: [] };
    const cut = isLonger || cutShort !== "no" ? this.cut : undefined;
    const before = cut ? withoutCut(cut, mix) : mix;
    // Where the rest of a cut text brings the file back to what it was, the live values come back too.
    const next = mergeShows(base, mix, cut && isLonger ? mergeShows(cut.base, before, show) : show);
    if (cutShort !== "no") hold.checkHasWaited(parts, note.stamp, cutShort === "surely" || isLouder(before, next));
    const nextCut =
      cutShort === "no"
        ? undefined
        : { outline: oldOutline, base, ...cut, before: copyShow(before), after: copyShow(next) };
    try {
      throwIfProblems(findShowProblems(next));
      apply(next);
    } catch (error) {
      throw new UserError(`${path}: with the edits that were made while running, ${causeOf(error)}`);
    }
    this.adopt(note.stamp, { parts, show });
    this.cut = nextCut;
    return true;
  }

  /** Throws if `save` is already known to fail: the file is read-only, or its text is invalid. */
  checkCanSave(): void {
    const { path, reading } = this;
    if (existsSync(path)) prefixErrors(path, () => accessSync(path, constants.W_OK));
    if (reading?.note.failure !== undefined && reading.note.stamp === stampOf(path))
      throw new UserError(reading.note.failure);
  }

  /** Call `mergeChanges` first: this throws if the file has changes that have not been merged. */
  async save(wanted: Show, receipt?: FileJob["receipt"]): Promise<void> {
    this.hold.checkIsReleased();
    const { note, files } = await this.write({ ...this.job, receipt }, wanted);
    this.adopt(note.stamp, files[0] ?? {});
  }

  /** Writes a show to another file, with this file's comments and layout. */
  async copyTo(copyPath: string, wanted: Show): Promise<void> {
    await this.write({ path: this.path, copyPath }, wanted);
  }

  /** Calls `onSaved` soon, and after each write to the file has settled. Returns a function that stops watching. */
  watch(onSaved: () => void): () => void {
    const timer = setTimeout(onSaved, SETTLE_MS);
    const onChange = (): unknown => timer.refresh();
    this.hold.onDue = onSaved;
    this.renames = new RenameWatch(this.path);
    watchFile(this.path, { interval: POLL_MS }, onChange);
    return () => {
      unwatchFile(this.path, onChange);
      this.renames?.close();
      clearTimeout(timer);
      this.hold.onDue = undefined;
    };
  }

  private get job(): FileJob {
    const { path, reading, cut } = this;
    const isUnchanged = reading?.files.length === 0 && reading.note.failure === undefined;
    return { path, oldStamp: isUnchanged ? reading.note.stamp : undefined, wholeOutline: cut?.outline };
  }

  private get contents(): FileContents {
    return { parts: this.parts, show: this.show };
  }

  private keep(reading: JobResult): JobResult {
    this.show ??= reading.files[1]?.show;
    this.reading = reading;
    return reading;
  }

  private adopt(stamp: string, { parts = [], show }: FileContents): void {
    if (!isSameText(parts, this.parts)) Object.assign(this, { parts, text: joined(parts), cut: undefined });
    Object.assign(this, { show, reading: { note: { stamp }, files: [] } });
    this.hold.release();
  }

  private async write(job: FileJob, wanted: Show): Promise<JobResult> {
    const result = await runInThread(job, [this.contents, { show: wanted }]);
    if (result.note.failure !== undefined) throw new UserError(result.note.failure);
    return result;
  }
}
