/** A worker that parses or rewrites one show. With many scenes that takes seconds, too long for the control thread. */
import { parentPort, workerData } from "node:worker_threads";
import { readShow } from "../show/load.js";
import type { Show } from "../show/schema/show.js";
import { causeOf } from "../util/errors.js";
import { YamlFile } from "../yaml/yaml-file.js";
import { rewriteShow } from "./rewrite.js";

export interface FileJob {
  readonly path: string;
  readonly text: string;
  /** The show to write into the text. Without it, the text is only parsed. */
  readonly wanted?: Show;
}

/** A text and the show in it, or the reason why it cannot be parsed. */
export type ParsedText = { readonly text: string } & ({ readonly show: Show } | { readonly failure: string });

const { path, text, wanted }: FileJob = workerData;
let parsed: ParsedText;
try {
  parsed = wanted ? rewriteShow(path, text, wanted) : { text, show: readShow(new YamlFile(path, text)) };
} catch (error) {
  parsed = { text, failure: causeOf(error) };
}
parentPort?.postMessage(parsed);
