/** docs/wiring.md and its pictures are made from the profiles. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { listPins, pinTable } from "../../bridge/firmware/pin-table.js";
import { loadProfile, parseProfile } from "../../bridge/profiles/load.js";
import { YamlFile } from "../../engine/yaml/yaml-file.js";
import { expectPage, GENERATED, markdownTable } from "../rigs/generated-docs.js";
import { pictureOf } from "./wiring-picture.js";

async function section(name, users) {
  const profile = loadProfile(name);
  const connections = listPins(profile.wiring, profile);
  const file = `wiring-${profile.wiring.board}.svg`;
  await expect(pictureOf(profile.wiring, connections)).toMatchFileSnapshot(`../../docs/${file}`);
  const [heads, ...rows] = pinTable(connections);
  return [
    `## ${profile.name}`,
    `For ${users}.`,
    `![The wiring of the ${profile.name}](${file})`,
    markdownTable(heads, rows),
  ];
}

test("the pin tables and pictures match the profiles", async () =>
  expectPage("wiring", [
    "# Wiring",
    `The pins of the bundled boards, as \`lockstep pins\` lists them. [Build a surface](build.md) has the parts, and each chip's power.\n${GENERATED}`,
    await section("uno-native", "`uno-native` and `uno-firmata`"),
    await section("mega-native", "`mega-native`"),
  ]));

test("every profile in the build guide is valid", () => {
  const texts = [...readFileSync("docs/build.md", "utf8").matchAll(/```yaml\n([^`]*)```/g)].map(([, text]) => text);
  expect(texts.map((text) => parseProfile(new YamlFile("build.md", text)).wiring.board)).toEqual(["uno", "uno"]);
});
