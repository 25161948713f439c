/** Locks a state folder for one console. The operating system holds the lock, so a crash cannot leave it behind. */
import {
  closeSync,
  constants,
  fstatSync,
  ftruncateSync,
  mkdirSync,
  openSync,
  readFileSync,
  statSync,
  writeSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type Koffi from "koffi";
import { errorCode, ignoreErrors, prefixErrors, UserError } from "../util/errors.js";
import { loadNative } from "./optional-packages.js";

const [LOCK_EX, LOCK_NB] = [2, 4];
/** libuv's flag to open a file exclusively on Windows. */
const O_EXLOCK = 0x1000_0000;
/** Long enough for an engine whose supervisor was just killed to fade out and save. */
const WAIT_MS = 1500;
const RETRY_MS = 50;

/** Returns a function that tries to take the lock. It gives the file descriptor, or undefined if the lock is held. */
function lockAttempt(path: string): () => number | undefined {
  const flags = constants.O_RDWR | constants.O_CREAT;
  if (process.platform === "win32") {
    return () => {
      try {
        return openSync(path, flags | O_EXLOCK);
      } catch (error) {
        if (errorCode(error) !== "EBUSY") throw error;
        return undefined;
      }
    };
  }
  const koffi = ignoreErrors(() => loadNative<typeof Koffi>("koffi"));
  // Without koffi there is no flock. A console with no lock is better than no console.
  if (!koffi) return () => openSync(path, flags);
  const flock = koffi.load(null).func("int flock(int, int)");
  return () => {
    const file = openSync(path, flags);
    // Only EAGAIN means that the lock is held. Any other failure means that the file system has no locks.
    if (flock(file, LOCK_EX | LOCK_NB) === 0 || koffi.errno() !== koffi.os.errno.EAGAIN) return file;
    closeSync(file);
    return undefined;
  };
}

/** False once the folder, or its lock file, has been deleted or moved. Windows allows neither while it is locked. */
export function isLockOf(folder: string, file: number): boolean {
  return (
    process.platform === "win32" || !!ignoreErrors(() => statSync(join(folder, "lock")).ino === fstatSync(file).ino)
  );
}

export class FolderInUse extends UserError {}

/** Returns the file descriptor. The lock lasts until this process, and every one that inherits the file, has ended. */
export async function lockFolder(folder: string): Promise<number> {
  const path = join(folder, "lock");
  const attempt = prefixErrors(folder, () => {
    mkdirSync(folder, { recursive: true });
    return lockAttempt(path);
  });
  for (let waitedMs = 0; waitedMs <= WAIT_MS; waitedMs += RETRY_MS) {
    const file = prefixErrors(folder, attempt);
    if (file !== undefined) {
      // The process id is only for the message below, and a full disk must not stop a show.
      ignoreErrors(() => ftruncateSync(file, writeSync(file, `${process.pid}\n`, 0)));
      return file;
    }
    await sleep(RETRY_MS);
  }
  const pid = process.platform === "win32" ? Number.NaN : Number.parseInt(readFileSync(path, "utf8"), 10);
  const owner = `another console${pid ? ` (process ${pid})` : ""}`;
  throw new FolderInUse(`${folder}: ${owner} is using this state folder. Stop it, or give this one its own --state.`);
}
