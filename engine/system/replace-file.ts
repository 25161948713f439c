import {
  closeSync,
  existsSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { prefixErrors } from "../util/errors.js";

/** A file's first lines show its style of line ends. */
function hasCarriageReturns(path: string): boolean {
  const [file, start] = [openSync(path, "r"), Buffer.alloc(65_536)];
  try {
    readSync(file, start);
    return start.includes("\r");
  } finally {
    closeSync(file);
  }
}

/**
 * Replaces a text file atomically. Symbolic links to it, its permissions and its style of line ends are kept.
 * `check` is called at the last moment, and may throw to leave the file as it is.
 */
export function replaceFile(path: string, text: string, check?: (draftPath: string) => void): void {
  prefixErrors(path, () => {
    const old = existsSync(path) ? realpathSync(path) : undefined;
    const tempPath = `${old ?? path}.${process.pid}.part`;
    const lines = old && hasCarriageReturns(old) ? text.replaceAll("\n", "\r\n") : text;
    try {
      writeFileSync(tempPath, lines, { mode: old ? statSync(old).mode : undefined, flush: true });
      check?.(tempPath);
      renameSync(tempPath, old ?? path);
    } finally {
      rmSync(tempPath, { force: true });
    }
  });
}
