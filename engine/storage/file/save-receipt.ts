/**
 * `/show/save` replaces the show file a moment before the state has the new text. If the engine dies in between, a
 * receipt tells the next one that nobody has edited the file, whose values would else replace those moved since.
 */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { replaceFile } from "../../system/replace-file.js";
import { ignoreErrors } from "../../util/errors.js";
import type { StoredState } from "../state/stored-state.js";

const NAME = "last-save.json";

/** The state that was written to the file. */
export interface Receipt extends Pick<StoredState, "run" | "sequence" | "text"> {
  readonly folder: string;
}

/** A state folder that cannot be written must not keep the show file from being saved. */
export function writeReceipt({ folder, ...state }: Receipt, stamp: string): void {
  ignoreErrors(() => replaceFile(join(folder, NAME), JSON.stringify({ ...state, stamp })));
}

/** Whether the file with this stamp was saved from `state` or an earlier one, and `state` still has the old text. */
export function isOwnSave(folder: string, state: StoredState, stamp: string): boolean {
  const receipt = ignoreErrors(() => JSON.parse(readFileSync(join(folder, NAME), "utf8")));
  return (
    receipt?.stamp === stamp &&
    receipt.run === state.run &&
    receipt.sequence <= state.sequence &&
    String(receipt.text) === String(state.text)
  );
}
