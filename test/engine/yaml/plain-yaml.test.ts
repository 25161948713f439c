import fc from "fast-check";
import { expect, test } from "vitest";
import { stringify } from "yaml";
import { NotPlain, readPlainYaml } from "../../../engine/yaml/plain-yaml.js";
import { YamlFile } from "../../../engine/yaml/yaml-file.js";

/** Unlike maps, lists of entries are equal only in the same order. */
const ordered = (raw) =>
  raw instanceof Map ? { entries: [...raw].map(ordered) } : Array.isArray(raw) ? raw.map(ordered) : raw;

const word = fc.oneof(
  fc.constantFrom("a", "b", "10", "2", "-3.5", "-inf", "two words", "F#m", "19:30", "Ünï 歌"),
  fc.string(),
);
const { map } = fc.letrec((tie) => ({
  value: fc.oneof({ maxDepth: 3 }, word, fc.array(tie("value"), { maxLength: 3 }), tie("map")),
  map: fc.dictionary(word, tie("value"), { minKeys: 1, maxKeys: 3 }),
}));

const WRITERS = [
  (data) => stringify(data),
  (data) => stringify(data, { indent: 4, indentSeq: false, singleQuote: true }),
  (data) => stringify(data, { collectionStyle: "flow", lineWidth: 20 }),
  (data) => `top: ${stringify(data, { collectionStyle: "flow", lineWidth: 20 }).replaceAll("\n", " # note\n ")}`,
  (data) => JSON.stringify(data),
  (data) => JSON.stringify(data, null, "\t"),
];

test.each(WRITERS.map((write, index) => [index + 1, write]))(
  "what a program writes is plain (style %i)",
  (_, write) => {
    const text = write({
      name: "It's: 1",
      cue: "F#m 19:30",
      10: [{ a: -3.5, b: [] }, ["x", "y"]],
      to: { main: { on: true } },
    });
    expect(ordered(readPlainYaml(text))).toEqual(ordered(new YamlFile("", text).raw));
  },
);

test("any text that is taken as plain, however damaged, gives just what the yaml package gives", () => {
  const marks = [..."\n\t #:-,[]{}\"'\\&*!|>?%", "- ", ": ", " #", "\n  ", "\n#", "<<", "---", "...", ""];
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(2), fc.constantFrom(...marks)), { maxLength: 2 });
  let plainCount = 0;
  const check = (data, write, edits) => {
    const text = edits.reduce((all, [place, cut, added]) => {
      const at = place % (all.length + 1);
      return all.slice(0, at) + added + all.slice(at + cut);
    }, write(data));
    let raw;
    try {
      raw = readPlainYaml(text);
    } catch (error) {
      return void expect(error).toBeInstanceOf(NotPlain);
    }
    if (!(raw instanceof Map)) return;
    plainCount += 1;
    expect(ordered(raw), JSON.stringify(text)).toEqual(ordered(new YamlFile(JSON.stringify(text), text).raw));
  };
  fc.assert(fc.property(map, fc.constantFrom(...WRITERS), damage, check), {
    seed: 1,
    numRuns: 4000,
  });
  expect(plainCount).toBeGreaterThan(1000);
});
