import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { at } from "../util/errors.js";

/** Replaces a text file only once the new one is whole. It keeps its links, its permissions and its line ends. */
export function replaceText(path: string, text: string): void {
  at(path, () => {
    const old = existsSync(path) ? realpathSync(path) : undefined;
    const draft = `${old ?? path}.${process.pid}.part`;
    const lines = old && readFileSync(old).includes("\r") ? text.replaceAll("\n", "\r\n") : text;
    try {
      writeFileSync(draft, lines, { mode: old ? statSync(old).mode : undefined, flush: true });
      renameSync(draft, old ?? path);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}
