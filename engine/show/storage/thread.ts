/** Reads or rewrites one show. With many scenes that takes seconds, in which the control thread would move no fader. */
import { parentPort, workerData } from "node:worker_threads";
import { YamlFile } from "../../files/document.js";
import { causeOf } from "../../files/errors.js";
import { readShow } from "../load.js";
import type { Show } from "../track.js";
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
