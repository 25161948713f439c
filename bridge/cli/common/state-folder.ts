/** Chooses a console's state folder, and takes it. */
import { createHash } from "node:crypto";
import { closeSync, existsSync, mkdtempSync, rmSync } from "node:fs";
import { homedir, tmpdir } from "node:os";
import { join, parse, resolve } from "node:path";
import { causeOf, FolderInUse, lockFolder, slug } from "../../../engine/remote.js";
import { warn } from "./output.js";

export interface ClaimedState {
  readonly folder: string;
  readonly lock: number;
  /** Removes the folder if it was only for this run. */
  release(): void;
}

/** One for each show file. */
function usualFolder(show: string): string {
  const { LOCKSTEP_HOME, XDG_STATE_HOME } = process.env;
  const all = LOCKSTEP_HOME
    ? join(LOCKSTEP_HOME, "state")
    : join(XDG_STATE_HOME || join(homedir(), ".local", "state"), "lockstep");
  const mark = createHash("sha256").update(resolve(show)).digest("hex").slice(0, 8);
  return resolve(all, `${slug(parse(show).name).slice(0, 40)}-${mark}`);
}

const claim = async (folder: string): Promise<ClaimedState> => ({
  folder,
  lock: await lockFolder(folder),
  release() {},
});

export async function claimState(show: string | undefined, chosen: string | undefined): Promise<ClaimedState> {
  if (chosen !== undefined) return claim(chosen);
  // The demo starts quietly every time, and a mistyped name leaves no folder behind.
  if (show !== undefined && [show, usualFolder(show)].some((path) => existsSync(path))) {
    try {
      return await claim(usualFolder(show));
    } catch (error) {
      if (error instanceof FolderInUse) throw error;
      warn(`${causeOf(error)}. The mix will not outlast this run; --state names another folder.`);
    }
  }
  const folder = mkdtempSync(join(tmpdir(), "lockstep-state-"));
  const claimed = await claim(folder);
  const release = (): void => {
    // Windows removes no file that is open.
    closeSync(claimed.lock);
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };
  return { ...claimed, release };
}
