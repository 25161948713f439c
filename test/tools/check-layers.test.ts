/** The linter's check that folders import one way. */
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../rigs/files.js";

/** Runs the check on a tree that has the real table of folders, and this one source file. */
function check(file, text) {
  const path = scratch();
  path("docs/architecture.md", readFileSync("docs/architecture.md", "utf8"));
  for (const top of ["engine", "bridge", "surface-config"]) path(`${top}/.keep`, "");
  path(file, text);
  return spawnSync(process.execPath, [resolve(".tools/check-layers.mjs")], { cwd: path("."), encoding: "utf8" });
}

test("an import from an earlier folder passes", () => {
  expect(check("engine/mixer/a.ts", 'import { a } from "../params/units.js";').status).toBe(0);
});

test.each([
  ["a later folder", "engine/params/a.ts", 'import { a } from "../mixer/mixer.js";'],
  ["a later folder, for types only", "engine/params/a.ts", 'import type {\n  A,\n} from "../mixer/mixer.js";'],
  ["a later folder, at run time", "engine/params/a.ts", 'await import("../mixer/mixer.js");'],
  ["a later subfolder", "engine/dsp/memory/a.ts", 'export * from "../filters/stage.js";'],
  ["its parent folder", "engine/show/schema/a.ts", 'import { a } from "../rules.js";'],
  ["another effect", "engine/effects/echo/a.ts", 'import { a } from "../reverb/design.js";'],
])("an import from %s fails, with its place", (_, file, text) => {
  expect(check(file, text)).toMatchObject({ status: 1, stderr: expect.stringMatching(`^${file}:\\d+: .* may not`) });
});

test("a folder that is not in the table fails", () => {
  expect(check("engine/new/a.ts", "")).toMatchObject({ status: 1, stderr: expect.stringMatching("not in the table") });
});
