/** The file operations of a state folder. No file stays open, because Windows cannot rename or delete an open one. */
import * as fs from "node:fs";
import { ignoreErrors } from "../../util/errors.js";

export interface Disk {
  /** These three return undefined for whatever cannot be read: a fault of the disk must not keep a show from starting. */
  read(path: string): Buffer | undefined;
  list(folder: string): string[] | undefined;
  sizeOf(path: string): number | undefined;
  write(path: string, bytes: Buffer): void;
  /** Throws if the file does not exist. */
  append(path: string, bytes: Buffer): void;
  rename(from: string, to: string): void;
  remove(path: string): void;
  makeFolder(path: string): void;
  /** After these, a file's content and a folder's list of names outlast a power cut. */
  sync(path: string): void;
  syncFolder(path: string): void;
}

function withFile(path: string, flags: string | number, work: (file: number) => void): void {
  const file = fs.openSync(path, flags);
  try {
    work(file);
  } finally {
    fs.closeSync(file);
  }
}

export const SYSTEM_DISK: Disk = {
  read: (path) => ignoreErrors(() => fs.readFileSync(path)),
  list: (folder) => ignoreErrors(() => fs.readdirSync(folder)),
  sizeOf: (path) => ignoreErrors(() => fs.statSync(path).size),
  write: (path, bytes) => fs.writeFileSync(path, bytes),
  append: (path, bytes) =>
    withFile(path, fs.constants.O_WRONLY | fs.constants.O_APPEND, (file) => fs.writeFileSync(file, bytes)),
  rename: (from, to) => fs.renameSync(from, to),
  remove: (path) => fs.rmSync(path, { force: true }),
  makeFolder: (path) => fs.mkdirSync(path, { recursive: true }),
  sync: (path) => withFile(path, "r+", fs.fdatasyncSync),
  // Windows and some network file systems cannot sync a folder.
  syncFolder: (path) => ignoreErrors(() => withFile(path, "r", fs.fsyncSync)),
};
