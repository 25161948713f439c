import { expect, test } from "vitest";
import { readShow } from "../../../engine/show/load.js";
import { mixOf } from "../../../engine/show/schema/scenes.js";

const TRACKS = "tracks:\n  main: { output: [1, 2] }\n";
/** A long file is never read whole, so nothing makes up for a scene whose end was not found. */
const padded = (text, length) => `# ${"x".repeat(length)}\n${text}`;
const scenesOf = (text) => readShow({ name: "show.yaml", text }).scenes;

test.each(["\t", "\t# a note", " \t "])("a scene of a long file goes on after the line %j", (line) => {
  const text = `${TRACKS}scenes:\n  - name: One\n${line}\n    tempo: 90\n${line}\n  - name: Two\n`;
  expect(scenesOf(padded(text, 300_000)).map((scene) => mixOf(scene).tempo)).toEqual([90, undefined]);
});

test("apostrophes in the names of two scenes do not make one scene of them", () => {
  const scenes = scenesOf(`${TRACKS}scenes: [{ name: Set:'80s }, { name: Rockin' }]\n`);
  expect(scenes.map(({ name }) => name)).toEqual(["Set:'80s", "Rockin'"]);
});

test("an anchor in a file that is too large for anchors is refused, with its place and a cure", () => {
  expect(() => scenesOf(padded(`${TRACKS}scenes:\n  - &a { name: One }\n`, 9_000_000))).toThrow(
    /^show.yaml:5:5 {2}anchors .* 8 MB. Write the file without them/,
  );
});

test("an anchor that is used too often is refused at the first alias past the limit", () => {
  const scene = `  - scope: [${Array(1000).fill("*a")}]\n`;
  expect(() => scenesOf(`${TRACKS}safe: [&a /tracks]\nscenes:\n${scene.repeat(11)}`)).toThrow(
    /^show.yaml:15:13 {2}this anchor is used more than the limit of 10000 times/,
  );
});
