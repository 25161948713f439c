/** The slow work on the show file: reading it and writing it. A thread of its own does these, as a rule. */
import { statSync } from "node:fs";
import { readShow, readShowText } from "../show/load.js";
import type { Show } from "../show/schema/show.js";
import { knownScenes, splitScenes } from "../show/show-file.js";
import { replaceFile } from "../system/replace-file.js";
import { causeOf, ignoreErrors, UserError } from "../util/errors.js";
import { findList } from "../yaml/find-list.js";
import { compareEndings, type Ending } from "./cut-short.js";
import { rewriteShow } from "./rewrite.js";
import { type FileContents, partsOf } from "./show-channel.js";

export interface FileJob {
  readonly path: string;
  /** Where to write, if not to `path`. */
  readonly copyPath?: string;
  /** See `compareEndings`. */
  readonly wholeOutline?: string;
}

export interface JobNote {
  /** The file's stamp when it was read, or once it was written. */
  readonly stamp: string;
  readonly failure?: string;
  readonly ending?: Ending;
}

/** `files` has the new text and its show, if there is one, and then the old text's show, if that had to be parsed. */
export interface JobResult {
  readonly note: JobNote;
  readonly files: readonly FileContents[];
}

/** Changes whenever the file is written. It is empty if there is no file. */
export function stampOf(path: string): string {
  const stats = ignoreErrors(() => statSync(path, { bigint: true }));
  return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs}` : "";
}

/** A missing file counts as unchanged, and a save creates it again. */
export const textOr = (text: string, path: string): string => (stampOf(path) === "" ? text : readShowText(path).text);

/** Each scene's text is a part, so that two versions of a file share most of their parts. */
export const partsByScene = (text: string): string[] =>
  partsOf(
    text,
    findList(text, "scenes").items.map(({ start }) => start),
  );

function read(
  { path: name, wholeOutline }: FileJob,
  oldText: string,
  oldShow: Show | undefined,
  stamp: string,
): JobResult {
  const text = textOr(oldText, name);
  if (text === oldText) return { note: { stamp }, files: [] };
  const base = oldShow ?? ignoreErrors(() => readShow({ name, text: oldText }));
  const known = base && knownScenes(oldText, base);
  const show = readShow({ name, text }, known);
  const now = splitScenes({ name, text }, knownScenes(text, show));
  const ending = ignoreErrors(() => compareEndings(splitScenes({ name, text: oldText }, known), now, wholeOutline));
  return {
    note: { stamp, ending },
    files: [{ parts: partsByScene(text), show }, { show: oldShow ? undefined : base }],
  };
}

function write(job: FileJob, oldText: string, oldShow: Show | undefined, wanted: Show, stamp: string): JobResult {
  const { path, copyPath } = job;
  const overtaken = "something else has just written it.";
  if (!copyPath && textOr(oldText, path) !== oldText) throw new UserError(`${path}: ${overtaken}`);
  const { text, show } = rewriteShow(path, oldText, wanted, oldShow && knownScenes(oldText, oldShow));
  if (copyPath) {
    replaceFile(copyPath, text);
    return { note: { stamp }, files: [] };
  }
  let newStamp = stamp;
  if (text !== oldText || stamp === "") {
    replaceFile(path, text, (draft) => {
      if (stampOf(path) !== stamp) throw new UserError(overtaken);
      newStamp = stampOf(draft);
    });
  }
  return { note: { stamp: newStamp }, files: [{ parts: partsByScene(text), show }] };
}

/** `old` is the text that was last merged into the mix. With `wanted` this writes the file, and else it reads it. */
export function runFileJob(job: FileJob, [old, wanted]: readonly FileContents[]): JobResult {
  const [text, stamp] = [old?.parts?.join("") ?? "", stampOf(job.path)];
  try {
    return wanted?.show ? write(job, text, old?.show, wanted.show, stamp) : read(job, text, old?.show, stamp);
  } catch (error) {
    return { note: { stamp, failure: causeOf(error) }, files: [] };
  }
}
