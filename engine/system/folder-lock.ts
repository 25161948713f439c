/** Gives a state folder to one console. The system holds the lock, so no crash can leave it behind. */
import { constants, ftruncateSync, mkdirSync, openSync, readFileSync, writeSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import type Koffi from "koffi";
import { at, errorCode, UserError } from "../util/errors.js";
import { loadNative } from "./optional-packages.js";

const [LOCK_EX, LOCK_NB] = [2, 4];
/** libuv's flag for opening a file on Windows so that nobody else can. */
const O_EXLOCK = 0x1000_0000;
/** An engine whose supervisor has just been killed is still fading out and saving. */
const PATIENCE_MS = 1500;
const RETRY_MS = 50;

/** Returns a function that tries to take the lock, and gives the file once it has. */
function locker(path: string): () => number | undefined {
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
  const file = openSync(path, flags);
  let koffi: typeof Koffi;
  try {
    koffi = loadNative("koffi");
  } catch {
    // With no way to ask, a console with no lock is better than none.
    return () => file;
  }
  const flock = koffi.load(null).func("int flock(int, int)");
  // Any other failure is a disk that has no locks.
  return () => (flock(file, LOCK_EX | LOCK_NB) !== 0 && koffi.errno() === koffi.os.errno.EAGAIN ? undefined : file);
}

export class FolderInUse extends UserError {}

/** Returns the open file. The lock lasts until this process, and every one that it gives the file to, has ended. */
export async function lockFolder(folder: string): Promise<number> {
  const path = join(folder, "lock");
  const attempt = at(folder, () => {
    mkdirSync(folder, { recursive: true });
    return locker(path);
  });
  for (let waitedMs = 0; waitedMs <= PATIENCE_MS; waitedMs += RETRY_MS) {
    const file = at(folder, attempt);
    if (file !== undefined) {
      try {
        ftruncateSync(file, writeSync(file, `${process.pid}\n`, 0));
      } catch {
        // It is only for the message below, and a full disk must not stop a show.
      }
      return file;
    }
    await sleep(RETRY_MS);
  }
  const pid = process.platform === "win32" ? Number.NaN : Number.parseInt(readFileSync(path, "utf8"), 10);
  throw new FolderInUse(
    `${folder}: another console${pid ? ` (process ${pid})` : ""} is using this state folder. Stop it, or give this one its own --state.`,
  );
}
