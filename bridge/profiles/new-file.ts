/** Creates files for the user to edit. An existing file is never replaced. */
import { accessSync, constants, existsSync, mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { prefixErrors, UserError } from "../../engine/remote.js";

/** Throws unless `path` can be created, and makes its folder. Call it before work that a refusal would waste. */
export function checkWritable(path: string): void {
  if (existsSync(path)) throw new UserError(`${path}: it exists already. Remove it, or name another file.`);
  prefixErrors(dirname(path), () => {
    if (!existsSync(dirname(path))) mkdirSync(dirname(path), { recursive: true });
    accessSync(dirname(path), constants.W_OK);
  });
}

export function createFile(path: string, text: string): void {
  checkWritable(path);
  prefixErrors(path, () => writeFileSync(path, text, { flag: "wx" }));
}
