/** Reads a show file, and checks that the show can run. */
import { DEFAULT_RATE_HZ } from "../params/limits.js";
import { YamlFile } from "../yaml/yaml-file.js";
import { excessLatency } from "./routing/graph.js";
import { prepareInserts } from "./routing/insert-chains.js";
import { findShowProblems } from "./rules.js";
import { type Show, showSchema } from "./schema/show.js";

export function readShow(file: YamlFile): Show {
  const show = file.parse(showSchema);
  file.throwIfProblems(findShowProblems(show));
  return show;
}

/** This check is separate because the limit on latency is in seconds, and so needs the sample rate. */
export function checkLatency(file: YamlFile, show: Show, rateHz: number): void {
  prepareInserts(show, rateHz);
  const excess = excessLatency(show, rateHz);
  if (excess) file.throwIfProblems([{ path: ["tracks", excess.track, "inserts"], message: excess.message }]);
}

export function parseShow(file: YamlFile, rateHz: number = DEFAULT_RATE_HZ): Show {
  const show = readShow(file);
  checkLatency(file, show, rateHz);
  return show;
}

export function loadShow(path: string, rateHz?: number): Show {
  return parseShow(new YamlFile(path), rateHz);
}
