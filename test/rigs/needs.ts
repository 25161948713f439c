import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { describe, test } from "vitest";
import { missingPackages } from "./packages.js";

/** A suite that is skipped without its system packages, except under CI, where that is a failure. */
export function describeWith(needs, name, body) {
  const missing = missingPackages(needs);
  if (missing.length === 0) return describe(name, body);
  if (!process.env.CI) return describe.skip(`${name} [needs ${missing.join(" ")}]`, body);
  return test(name, () => {
    throw new Error(`CI must install ${missing.join(" ")}`);
  });
}

/** Other people's recordings, which are not part of the repository. */
export const SAMPLE_DATA =
  process.env.LOCKSTEP_TEST_DATA ?? fileURLToPath(new URL("../../../shared/data", import.meta.url));

export function describeWithData(needs, name, body) {
  return existsSync(SAMPLE_DATA)
    ? describeWith(needs, name, body)
    : describe.skip(`${name} [no sample data; see docs/testing.md]`, () => test(name));
}
