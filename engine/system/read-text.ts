import { isUtf8 } from "node:buffer";
import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { prefixErrors } from "../util/errors.js";

export const MAX_FILE_MEGABYTES = 8;
export const BYTES_PER_MEGABYTE = 1024 * 1024;

/** The characters from 0x80 on, where Windows-1252 differs from Latin-1. Some Node versions decode both as Latin-1. */
const WINDOWS_1252_HIGH = "€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";

export const isOverLimit = (text: string, megabytes = MAX_FILE_MEGABYTES): boolean =>
  Buffer.byteLength(text) > megabytes * BYTES_PER_MEGABYTE;

/** A pipe or a device has no size to ask for, so its bytes are counted, up to the usual limit. */
function readLimited(path: string, fileMegabytes: number): Buffer {
  const file = openSync(path, "r");
  try {
    const { size } = fstatSync(file);
    const refuseOver = (megabytes: number, count: number): void => {
      if (count > megabytes * BYTES_PER_MEGABYTE)
        throw new Error(`the file is larger than the limit of ${megabytes} MB`);
    };
    refuseOver(fileMegabytes, size);
    const bytes = Buffer.allocUnsafe(size + MAX_FILE_MEGABYTES * BYTES_PER_MEGABYTE + 1);
    let length = 0;
    for (let count = 1; count > 0 && length < bytes.length; length += count) {
      count = readSync(file, bytes, length, bytes.length - length, null);
    }
    refuseOver(size > 0 ? fileMegabytes : MAX_FILE_MEGABYTES, length);
    return bytes.subarray(0, length);
  } finally {
    closeSync(file);
  }
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  const isUtf16Le = (first === 0xff && second === 0xfe) || (first !== 0 && second === 0);
  if (isUtf16Le) return new TextDecoder("utf-16le").decode(bytes);
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder("utf-16be").decode(bytes);
  if (isUtf8(bytes)) return bytes.toString();
  // Decodes each non-ASCII run separately, because pasting between editors can mix UTF-8 and Windows-1252.
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (run) => {
    const runBytes = Buffer.from(run, "latin1");
    if (isUtf8(runBytes)) return runBytes.toString();
    return run.replace(/[\x80-\x9f]/g, (high) => WINDOWS_1252_HIGH.charAt(high.charCodeAt(0) - 0x80));
  });
}

/** Reads a text file in UTF-8, UTF-16 or Windows-1252. Line ends become LF, and no-break spaces become spaces. */
export function readText(path: string, maxMegabytes = MAX_FILE_MEGABYTES): string {
  return prefixErrors(path, () => {
    const text = decode(readLimited(path, maxMegabytes));
    if (text.includes("\0")) throw new Error("this is not a text file");
    // A search for one character is ten times as fast as a pattern, and most files have none of these.
    if (![..."\r\u00a0\u202f\ufeff\u200b\x1a"].some((character) => text.includes(character))) return text;
    return text
      .replace(/\r+\n?/g, "\n")
      .replace(/[\u00a0\u202f]/g, " ")
      .replace(/[\ufeff\u200b]|\cZ$/g, "");
  });
}
