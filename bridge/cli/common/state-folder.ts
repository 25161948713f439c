/** Chooses a console's state folder, and locks it. */
import { createHash } from "node:crypto";
import { closeSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import { causeOf, FolderInUse, lockFolder, slug } from "../../../engine/remote.js";
import { warn } from "./output.js";

export interface LockedFolder {
  readonly folder: string;
  readonly lockFile: number;
  /** Unlocks the folder, and removes it if it was only for this run. */
  release(): void;
}

/** Each show file has its own default folder. */
function defaultFolder(show: string): string {
  const { LOCKSTEP_HOME, XDG_STATE_HOME } = process.env;
  const parent = LOCKSTEP_HOME
    ? join(LOCKSTEP_HOME, "state")
    : join(XDG_STATE_HOME || join(homedir(), ".local", "state"), "lockstep");
  const hash = createHash("sha256").update(resolve(show)).digest("hex").slice(0, 8);
  return resolve(parent, `${slug(parse(show).name).slice(0, 40)}-${hash}`);
}

async function lock(folder: string): Promise<LockedFolder> {
  const lockFile = await lockFolder(folder);
  return { folder, lockFile, release: () => closeSync(lockFile) };
}

export async function lockStateFolder(show: string | undefined, chosen: string | undefined): Promise<LockedFolder> {
  if (chosen !== undefined) return lock(chosen);
  // The demo gets a temporary folder, so that it always starts quietly. So does a mistyped name, to leave no folder.
  if (show !== undefined && [show, defaultFolder(show)].some((path) => existsSync(path))) {
    try {
      return await lock(defaultFolder(show));
    } catch (error) {
      if (error instanceof FolderInUse) throw error;
      warn(`${causeOf(error)}. The mix will not outlast this run; --state names another folder.`);
    }
  }
  const folder = mkdtempSync(join(tmpdir(), "lockstep-state-"));
  const locked = await lock(folder);
  const release = (): void => {
    // Windows cannot remove an open file.
    locked.release();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  return { ...locked, release };
}
