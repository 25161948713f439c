/** Reads a show file, and checks that the show can run. */
import { DEFAULT_RATE_HZ } from "../params/limits.js";
import { isOverLimit, MAX_FILE_MEGABYTES, readText } from "../system/read-text.js";
import { UserError } from "../util/errors.js";
import { findValue } from "../yaml/find-list.js";
import { excessLatency } from "./routing/graph.js";
import { prepareInserts } from "./routing/insert-chains.js";
import { findShowProblems } from "./rules.js";
import type { Show } from "./schema/show.js";
import {
  knownScenes,
  outlineFile,
  type ParsedShow,
  partsOf,
  type ShowText,
  splitScenes,
  splitShow,
} from "./show-file.js";
import { MAX_SHOW_FILE_MEGABYTES } from "./size.js";

/** Tells most shows from other files, without parsing them. */
export const hasTracks = ({ text }: ShowText): boolean => findValue(text, "tracks") !== undefined;

/** A show's file may be much larger than any other. */
export function readShowText(path: string): ShowText {
  const source = { name: path, text: readText(path, MAX_SHOW_FILE_MEGABYTES) };
  if (hasTracks(source) || !isOverLimit(source.text)) return source;
  throw new UserError(`${path}: the file has no tracks, and is larger than the limit of ${MAX_FILE_MEGABYTES} MB`);
}

/** Returns the file's show if it keeps the rules. */
export function checkedShow(file: ParsedShow): Show {
  const problems = findShowProblems(file.show);
  if (problems.length > 0) outlineFile(file).throwIfProblems(problems);
  return file.show;
}

export const readShow = ({ name, text }: ShowText): Show => checkedShow(splitShow(name, partsOf(text)));

/** This check is separate because the limit on latency is in seconds, and so needs the sample rate. */
export function checkLatency(source: ShowText, show: Show, rateHz: number): void {
  prepareInserts(show, rateHz);
  const excess = excessLatency(show, rateHz);
  if (!excess) return;
  const parts = partsOf(source.text);
  const file = outlineFile(splitScenes(source.name, parts, knownScenes(parts, show)));
  file.throwIfProblems([{ path: ["tracks", excess.track, "inserts"], message: excess.message }]);
}

export function parseShow(source: ShowText, rateHz: number = DEFAULT_RATE_HZ): Show {
  const show = readShow(source);
  checkLatency(source, show, rateHz);
  return show;
}

export function loadShow(path: string, rateHz?: number): Show {
  return parseShow(readShowText(path), rateHz);
}
