/** Reads or rewrites one show. With many scenes that takes seconds, in which the control thread would move no fader. */
import { parentPort, workerData } from "node:worker_threads";
import { readShow } from "../show/load.js";
import type { Show } from "../show/schema/show.js";
import { causeOf } from "../util/errors.js";
import { YamlFile } from "../yaml/document.js";
import { rewritten } from "./rewrite.js";

export interface Paperwork {
  readonly path: string;
  readonly text: string;
  /** What to write into the text. */
  readonly wanted?: Show;
}

/** A text and what it says, or why it cannot be read. */
export type Reading = { readonly text: string } & ({ readonly show: Show } | { readonly failure: string });

const { path, text, wanted }: Paperwork = workerData;
let reading: Reading;
try {
  reading = wanted ? rewritten(path, text, wanted) : { text, show: readShow(new YamlFile(path, text)) };
} catch (error) {
  reading = { text, failure: causeOf(error) };
}
parentPort?.postMessage(reading);
