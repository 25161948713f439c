import { describe, expect, test } from "vitest";
import { describeWith } from "../rigs/runner/requirements.js";
import { recorded, releasedFiles } from "./rig.js";

const TOLERANCE_DB = 0.1;

describe("a released show", () => {
  const band = recorded("band");

  test("opens with every value that it was saved with, and its scenes recall what they did", async () => {
    const running = await releasedFiles().start("shows/band.yaml");
    await running.expectValues(band.values);
    await running.expectRecalls(band.values, band.recalls);
    expect(running.stderr).toBe("");
  });

  test("sounds as it did on every output, so its patch, taps, keys and groups are intact", async () => {
    const levelsDb = await releasedFiles().renderedLevels("shows/band.yaml");
    const near = (levelDb) => expect.toSatisfy((actual) => Math.abs(actual - levelDb) <= TOLERANCE_DB, `${levelDb} dB`);
    expect(levelsDb).toEqual(band.levelsDb.map((output) => output.map(near)));
  });

  test("has the latency plan that it had, under the same keys of --json", async () => {
    const { lockstep, path } = releasedFiles();
    const { stdout } = await lockstep("latency", path("shows/band.yaml"), "--json");
    expect(JSON.parse(stdout)).toMatchObject(band.latency);
  });

  test("from init opens with every value that it had", async () => {
    const running = await releasedFiles().start("shows/init.yaml");
    await running.expectValues(recorded("init").values);
  });
});

test("a released preset gives a new insert its settings, and the inserts that it hosts", async () => {
  const running = await releasedFiles().start("shows/init.yaml");
  await running.mixer.trigger("/show/add", "/tracks/sax { inserts: [{ type: hostdelay, preset: My Dub }] }");
  await running.expectValues(recorded("preset"));
});

describeWith(["swh"], "a released show with a LADSPA plug-in", () => {
  test("opens with the plug-in's controls as they were saved", async () => {
    const running = await releasedFiles().start("shows/ladspa.yaml");
    await running.expectValues(recorded("ladspa").values);
    expect(running.stderr).toBe("");
  });
});
