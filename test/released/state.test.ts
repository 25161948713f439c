import { createHash } from "node:crypto";
import { cpSync, existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { afterStep, recorded, recordedText, releasedFiles } from "./rig.js";

// The state names a path that the tests do not have. It is resumed because the show's text is the same, as after a move.
const SHOW = "shows/band.yaml";

describe("a released state folder", () => {
  const state = recorded("state");
  const values = afterStep(recorded("band").values, state);

  test("is found by the show's path, and restores the unsaved mix, edits, scenes and panic mute", async () => {
    const { start, path } = releasedFiles();
    // The release kept the state of /tmp/show/shows/band.yaml in state/band-be4e8268.
    const pathHash = createHash("sha256").update(path(SHOW)).digest("hex").slice(0, 8);
    cpSync(path("state"), path(`home/state/band-${pathHash}`), { recursive: true });
    const running = await start(SHOW);
    await running.expectValues(values, state.gone);

    const [saved, expected] = [await running.savedShow(), parse(recordedText("state-saved.yaml"))];
    expect(saved).toMatchObject(expected);
    expect(Object.keys(saved.tracks)).toEqual(Object.keys(expected.tracks));
    await running.expectRecalls(values, state.recalls);
  });

  test("keeps the access link, the bridges' token, and the block on a plug-in that hung the engine", async () => {
    const { start, path } = releasedFiles();
    const running = await start(SHOW, [
      "--state",
      path("state"),
      "--listen",
      0,
      "--http",
      0,
      "--http-name",
      "localhost",
    ]);
    const { accessLink, bridge } = recorded("tokens");
    expect(running.stdout).toContain(accessLink);
    expect(running.stdout).toContain(`--token ${bridge}`);

    const hasPluginRun = () => existsSync(path("home/plugins/hang.ran"));
    expect(hasPluginRun()).toBe(false);
    await running.mixer.set("/tracks/guest/inserts/custom/bypass", false);
    await expect.poll(hasPluginRun, { timeout: 20_000 }).toBe(true);
  });
});
