/**
 * Notices when a finished file is renamed into place, as many editors save. Such a file is not half written.
 * A new inode alone does not show that: Vim and Git remove the old file, and then write the new one in its place.
 */
import { type FSWatcher, realpathSync, statSync, watch } from "node:fs";
import { basename, dirname } from "node:path";
import { ignoreErrors } from "../../util/errors.js";
import { stampOf } from "./file-jobs.js";

const inodeOf = (path: string): bigint | undefined => ignoreErrors(() => statSync(path, { bigint: true }).ino);

export class RenameWatch {
  /** The file's stamp when it was renamed into place, unless it has been written to since. */
  stamp?: string;
  /** Absent where the system cannot watch the folder. */
  private readonly watcher?: FSWatcher;

  constructor(link: string) {
    const path = ignoreErrors(() => realpathSync.native(link)) ?? link;
    let inode = inodeOf(path);
    const onEvent = (event: string, name: string | null): void => {
      if (name !== basename(path)) return;
      const oldInode = inode;
      inode = inodeOf(path);
      if (event === "change") this.stamp = undefined;
      else if (inode !== oldInode) this.stamp = stampOf(path);
    };
    this.watcher = ignoreErrors(() => watch(dirname(path), { persistent: false }, onEvent));
    this.watcher?.on("error", () => this.close());
  }

  close(): void {
    this.watcher?.close();
  }
}
