import { appendFileSync, readFileSync, writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { loadShow } from "../../engine/show/load.js";
import { showText } from "../../engine/storage/file/rewrite.js";
import { largeShow } from "../rigs/engine/large-show.js";
import { scratch } from "../rigs/files.js";
import { startConsole, startSilent } from "../rigs/processes/console.js";

const LINES = [
  "tracks:",
  "  main: { output: [1, 2] }",
  ...["a", "b", "c"].map((id) => `  ${id}: { input: 1, to: [main] }`),
];
const textOf = (lines) => lines.map((line) => `${line}\n`).join("");

test("a pause of a second while the show file is rewritten leaves the mix alone, and a real deletion lands", async () => {
  const file = scratch()("show.yaml", textOf(LINES));
  const { osc, reads, printed } = await startSilent(file);
  osc.send("/tracks/b/fader", -30);
  osc.send("/tracks/b/mute", 1);
  await reads("/tracks/b/mute", Boolean);
  writeFileSync(file, textOf(LINES.slice(0, 3)));
  await sleep(1000);
  appendFileSync(file, textOf(LINES.slice(3)));
  await sleep(1000);
  writeFileSync(file, textOf(LINES.slice(0, 4)));
  await printed(/its changes are applied/);
  expect([await osc.read("/tracks/b/fader"), Boolean(await osc.read("/tracks/b/mute"))]).toEqual([-30, true]);
  osc.send("/show/save", 1);
  await printed(/: saved\./);
  expect(readFileSync(file, "utf8")).not.toMatch(" c:");
});

test("the large show with 250 scenes is kept after --fresh as a copy that opens", async () => {
  const path = scratch();
  const args = [path("show.yaml", showText(largeShow(250), "")), "--driver", "none"];
  const state = ["--state", path("state")];
  const first = await startConsole(args, undefined, state);
  first.osc.send("/show/change", "/tracks/ch1/fader -30");
  await first.reads("/tracks/ch1/fader", -30);
  await first.stop();
  await (await startConsole([...args, "--fresh"], undefined, state)).printed(/kept as/);
  const kept = loadShow(path("state/kept-1.yaml"));
  expect([kept.scenes.length, kept.tracks.get("ch1").fader]).toEqual([250, -30]);
}, 120_000);
