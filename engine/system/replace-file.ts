import { existsSync, readFileSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { prefixErrors } from "../util/errors.js";

/** Replaces a text file atomically. Symbolic links to it, its permissions and its style of line ends are kept. */
export function replaceFile(path: string, text: string): void {
  prefixErrors(path, () => {
    const old = existsSync(path) ? realpathSync(path) : undefined;
    const tempPath = `${old ?? path}.${process.pid}.part`;
    const lines = old && readFileSync(old).includes("\r") ? text.replaceAll("\n", "\r\n") : text;
    try {
      writeFileSync(tempPath, lines, { mode: old ? statSync(old).mode : undefined, flush: true });
      renameSync(tempPath, old ?? path);
    } finally {
      rmSync(tempPath, { force: true });
    }
  });
}
