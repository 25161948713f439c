import {
  closeSync,
  existsSync,
  fsyncSync,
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

/** Writes a new file, with the permissions and line ends of `model`. */
function writeParts(path: string, parts: readonly string[], model?: string): void {
  const isCrlf = model && hasCarriageReturns(model);
  const file = openSync(path, "w", model ? statSync(model).mode : undefined);
  try {
    for (const part of parts) writeFileSync(file, isCrlf ? part.replaceAll("\n", "\r\n") : part);
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/**
 * Replaces a text file atomically. Symbolic links to it, its permissions and its style of line ends are kept.
 * A long text may be given in parts. `check` is called at the last moment, and may throw to leave the file as it is.
 */
export function replaceFile(path: string, text: string | readonly string[], check?: (draftPath: string) => void): void {
  prefixErrors(path, () => {
    const old = existsSync(path) ? realpathSync(path) : undefined;
    const tempPath = `${old ?? path}.${process.pid}.part`;
    const parts = typeof text === "string" ? [text] : text;
    try {
      writeParts(tempPath, parts, old);
      check?.(tempPath);
      renameSync(tempPath, old ?? path);
    } finally {
      rmSync(tempPath, { force: true });
    }
  });
}
