import { isUtf8 } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { at } from "../util/errors.js";

export const MAX_FILE_MEGABYTES = 8;
export const MAX_FILE_BYTES = MAX_FILE_MEGABYTES * 1024 * 1024;

/** Where Windows-1252 departs from Latin-1, from 0x80 on. Some Node versions decode both as Latin-1. */
const WINDOWS_1252_HIGH = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

/** Counts what it reads, because a pipe or a device has no size to ask for. */
function readLimited(path: string): Buffer {
  const file = openSync(path, "r");
  try {
    const bytes = Buffer.allocUnsafe(MAX_FILE_BYTES + 1);
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(file, bytes, length, bytes.length - length, null);
    }
    if (length > MAX_FILE_BYTES) throw new Error(`the file is larger than the limit of ${MAX_FILE_MEGABYTES} MB`);
    return bytes.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  if (isUtf8(bytes)) return new TextDecoder().decode(bytes);
  // Run by run, since text pasted from one editor into another leaves a file with both.
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
    const own = Buffer.from(run, "latin1");
    return isUtf8(own)
      ? own.toString()
      : run.replace(/[\x80-\x9f]/g, (high) => WINDOWS_1252_HIGH.charAt(high.charCodeAt(0) - 0x80));
  });
}

/** A text file as any editor may have saved it, with plain spaces and line feeds. */
export function readText(path: string): string {
  return at(path, () => {
    const text = decode(readLimited(path));
    if (text.includes("\0")) throw new Error("this is not a text file");
    return text
      .replace(/\r+\n?/g, "\n")
      .replace(/[\u00a0\u202f]/g, " ")
      .replace(/[\ufeff\u200b]|\cZ$/g, "");
  });
}
