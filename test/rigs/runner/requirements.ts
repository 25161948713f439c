import { existsSync } from "node:fs";
import { describe, test } from "vitest";
import { SAMPLE_DATA } from "../audio/sample-data.js";
import { canMakeHosts } from "../platforms/two-hosts.js";
import { missingPackages } from "./system-packages.js";

/** A suite that is skipped without its system packages, except under CI, where that is a failure. */
export function describeWith(needs, name, body) {
  const missing = missingPackages(needs);
  if (missing.length === 0) return describe(name, body);
  if (!process.env.CI) return describe.skip(`${name} [needs ${missing.join(" ")}]`, body);
  return test(name, () => {
    throw new Error(`CI must install ${missing.join(" ")}`);
  });
}

/** Network namespaces need root, and some containers forbid them, so this suite may be skipped under CI too. */
export function describeWithHosts(needs, name, body) {
  return missingPackages(["iproute"]).length > 0 || canMakeHosts()
    ? describeWith([...needs, "iproute"], name, body)
    : describe.skip(`${name} [no right to make network namespaces; run as root]`, () => test(name));
}

export function describeWithData(needs, name, body) {
  return existsSync(SAMPLE_DATA)
    ? describeWith(needs, name, body)
    : describe.skip(`${name} [no sample data; see docs/testing.md]`, () => test(name));
}
