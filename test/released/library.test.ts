import * as library from "lockstep-mixer";
import { expect, test } from "vitest";
import { recorded, recordedText, releasedFiles } from "./rig.js";

test("the library still has every released export", () => {
  expect(Object.keys(library)).toEqual(expect.arrayContaining(recorded("exports")));
});

test("a program written against the released library prints what it printed then", async () => {
  const { launchConsole, runProgram, path } = releasedFiles();
  const [listening] = await Promise.all([
    launchConsole("shows/init.yaml", ["--no-http", "--state", path("running"), "--listen", 0]),
    launchConsole("shows/init.yaml", ["--no-http", "--socket", path("socket")]),
  ]);
  const [, port, token] = await listening.printed(/:(\d+) --token (\w+)/);
  expect(await runProgram("program.mjs", port, token)).toEqual({
    code: 0,
    stdout: recordedText("program.txt"),
    stderr: "",
  });
});
