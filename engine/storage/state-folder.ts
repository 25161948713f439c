/** The files of a state folder. At every instant one of them holds a whole state. */
import { existsSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { open, rename } from "node:fs/promises";
import { join } from "node:path";
import type { Show } from "../show/schema/show.js";
import { errorCode, ignoreErrors, prefixErrors } from "../util/errors.js";
import { showText } from "./rewrite.js";
import { decodeState, type SavedState } from "./state-file.js";

const [DRAFT, CURRENT, PREVIOUS] = ["state.next.json", "state.json", "state.previous.json"];

export class StateFolder {
  constructor(readonly path: string) {}

  /** Returns the newest whole state. A damaged file is renamed, so that the next save cannot take it for a good one. */
  load(warn: (message: string) => void): SavedState | undefined {
    const damaged: string[] = [];
    const report = (consequence: string): void => {
      for (const path of damaged) warn(`${path} is damaged. ${consequence}`);
    };
    for (const name of [DRAFT, CURRENT, PREVIOUS]) {
      const path = join(this.path, name);
      if (!existsSync(path)) continue;
      // Disk errors are ignored, because they must not keep a show from starting. The next save reports the fault.
      const state = prefixErrors(path, () => decodeState(ignoreErrors(() => readFileSync(path)) ?? Buffer.alloc(0)));
      if (state && name === DRAFT) ignoreErrors(() => renameSync(path, join(this.path, CURRENT)));
      if (state) {
        report("The last good state is used.");
        return state;
      }
      // An incomplete draft is normal after a crash, so it is not reported.
      if (name === DRAFT) continue;
      damaged.push(path);
      ignoreErrors(() => renameSync(path, this.unusedPath("damaged", "json")));
    }
    report("There is no good state, so the show starts from its file.");
    return undefined;
  }

  async save(parts: readonly Buffer[]): Promise<void> {
    const [draft, current] = [join(this.path, DRAFT), join(this.path, CURRENT)];
    const file = await open(draft, "w");
    try {
      for (const part of parts) await file.writeFile(part);
      await file.datasync();
    } finally {
      await file.close();
    }
    await rename(current, join(this.path, PREVIOUS)).catch((error) =>
      errorCode(error) === "ENOENT" ? undefined : Promise.reject(error),
    );
    await rename(draft, current);
  }

  /** Writes a mix that is about to be replaced to a new show file, and returns its path. */
  backUp({ show, path: source }: { show: Show; path: string }): string {
    const path = this.unusedPath("kept", "yaml");
    prefixErrors(path, () =>
      writeFileSync(path, showText(show, `A saved mix of ${JSON.stringify(source)}.`), { flag: "wx" }),
    );
    return path;
  }

  unusedPath(stem: string, extension: string): string {
    for (let number = 1; ; number++) {
      const path = join(this.path, `${stem}-${number}.${extension}`);
      if (!existsSync(path)) return path;
    }
  }
}
