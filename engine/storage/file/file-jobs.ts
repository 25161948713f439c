/** The slow work on the show file: reading it and writing it. A thread of its own does these, as a rule. */
import { statSync } from "node:fs";
import { checkedShow, readShowText } from "../../show/load.js";
import type { Show } from "../../show/schema/show.js";
import { isSameText, knownScenes, type Parts, partsOf, splitScenes, splitShow } from "../../show/show-file.js";
import { replaceFile } from "../../system/replace-file.js";
import { causeOf, ignoreErrors, UserError } from "../../util/errors.js";
import { compareEndings, type Ending } from "./cut-short.js";
import { rewriteFile } from "./rewrite.js";
import { type Receipt, writeReceipt } from "./save-receipt.js";
import type { FileContents } from "./show-channel.js";

export interface FileJob {
  readonly path: string;
  /** Where to write, if not to `path`. */
  readonly copyPath?: string;
  /** The stamp at which the file is known to hold the old text. */
  readonly oldStamp?: string;
  /** See `compareEndings`. */
  readonly wholeOutline?: string;
  /** What to leave in the state folder just before the file is replaced. */
  readonly receipt?: Receipt;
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
export const partsOr = (old: Parts, path: string): Parts =>
  stampOf(path) === "" ? old : partsOf(readShowText(path).text);

function read({ path, wholeOutline }: FileJob, oldParts: Parts, oldShow: Show | undefined, stamp: string): JobResult {
  const parts = partsOr(oldParts, path);
  if (isSameText(parts, oldParts)) return { note: { stamp }, files: [] };
  const base = oldShow ?? ignoreErrors(() => checkedShow(splitShow(path, oldParts)));
  const known = base && knownScenes(oldParts, base);
  const file = splitShow(path, parts, known);
  const show = checkedShow(file);
  const ending = ignoreErrors(() => compareEndings(splitScenes(path, oldParts, known), file, wholeOutline));
  return { note: { stamp, ending }, files: [{ parts, show }, { show: oldShow ? undefined : base }] };
}

function write(job: FileJob, oldParts: Parts, oldShow: Show | undefined, wanted: Show, stamp: string): JobResult {
  const { path, copyPath, oldStamp } = job;
  const overtaken = "something else has just written it.";
  if (!copyPath && stamp !== oldStamp && !isSameText(partsOr(oldParts, path), oldParts))
    throw new UserError(`${path}: ${overtaken}`);
  const { parts, show } = rewriteFile(splitShow(path, oldParts, oldShow && knownScenes(oldParts, oldShow)), wanted);
  if (copyPath) {
    replaceFile(copyPath, parts);
    return { note: { stamp }, files: [] };
  }
  let newStamp = stamp;
  if (stamp === "" || !isSameText(parts, oldParts)) {
    replaceFile(path, parts, (draft) => {
      newStamp = stampOf(draft);
      if (job.receipt) writeReceipt(job.receipt, newStamp);
      if (stampOf(path) !== stamp) throw new UserError(overtaken);
    });
  }
  return { note: { stamp: newStamp }, files: [{ parts, show }] };
}

/** `old` is the text that was last merged into the mix. With `wanted` this writes the file, and else it reads it. */
export function runFileJob(job: FileJob, [old, wanted]: readonly FileContents[]): JobResult {
  const [parts, stamp] = [old?.parts ?? [], stampOf(job.path)];
  try {
    return wanted?.show ? write(job, parts, old?.show, wanted.show, stamp) : read(job, parts, old?.show, stamp);
  } catch (error) {
    return { note: { stamp, failure: causeOf(error) }, files: [] };
  }
}
