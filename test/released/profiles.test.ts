import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { describeWith } from "../rigs/runner/requirements.js";
import { recorded, releasedFiles } from "./rig.js";

test("check accepts every released profile, and the released preset, without a warning", async () => {
  const { lockstep, path } = releasedFiles();
  const bundled = readdirSync(path("profiles")).map((name) => `profiles/${name}`);
  const files = [...bundled, "home/profiles/faderbox.yaml", "home/presets/hostdelay.my-dub.yaml"];
  expect(await lockstep("check", ...files.map(path))).toMatchObject({ code: 0, stderr: "" });
});

describeWith(["socat"], "released profiles, bundled and learned,", () => {
  test("map a controller's bytes to the same changes, and send it the same feedback", async () => {
    const { start, plugIn, path } = releasedFiles();
    const moves = recorded("mappings");
    const controllers = new Map();
    const flags = ["--no-http"];
    for (const profile of new Set(moves.map((move) => move.profile))) {
      const controller = await plugIn(controllers.size);
      controllers.set(profile, controller);
      flags.push("--surface", `${profile.endsWith(".yaml") ? path(profile) : profile}@serial:${controller.port}`);
    }
    const running = await start("shows/band.yaml", flags);

    for (const move of moves) {
      const controller = controllers.get(move.profile);
      controller.send(move.bytes);
      await running.expectValues(move.changes, [], `${move.profile}: ${move.bytes}`);
      if (move.feedback) await expect.poll(controller.received, { timeout: 20_000 }).toContain(move.feedback);
    }
  });
});
