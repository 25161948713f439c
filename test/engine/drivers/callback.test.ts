import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { CALLBACK_TARGETS, callbackFileOf } from "../../../engine/drivers/callback/targets.js";
import { architecturesOf } from "../../../engine/system/cpu-architecture.js";
import { scratch } from "../../rigs/files.js";
import { describeWith } from "../../rigs/runner/requirements.js";

const BINARIES = "engine/drivers/callback/binaries";
const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, "base64")]));

test.each(Object.keys(CALLBACK_TARGETS))("the callback for %s is built for that processor", (target) => {
  expect(architecturesOf(`${BINARIES}/${callbackFileOf(target)}`)).toEqual([target.split("-")[1]]);
});

describeWith(["clang"], "the callback's binaries", () => {
  test("are what their source compiles to; if not, run: npm run callback", () => {
    const folder = scratch()();
    execFileSync(process.execPath, ["dist/engine/build/callback.js", folder]);
    expect(contentsOf(BINARIES)).toEqual(contentsOf(folder));
  });
});
