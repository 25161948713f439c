/** Secrets that are kept in the state folder, so that they outlast a restart. */
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { causeOf, prefixErrors } from "../../../engine/remote.js";
import { warn } from "./output.js";

const SECRET_BYTES = 32;

export const newSecret = (bytes = SECRET_BYTES): string => randomBytes(bytes).toString("hex");

/** Returns the secret in the file, or else stores and returns `fresh`. `what` names it in the warning if that fails. */
export function storedSecret(path: string, fresh: string, isRenewed: boolean | undefined, what: string): string {
  try {
    const kept = !isRenewed && existsSync(path) ? readFileSync(path, "utf8").trim() : "";
    if (kept.length === fresh.length) return kept;
    prefixErrors(path, () => writeFileSync(path, fresh, { mode: 0o600 }));
  } catch (error) {
    warn(`${causeOf(error)}. ${what} will not outlast this run.`);
  }
  return fresh;
}
