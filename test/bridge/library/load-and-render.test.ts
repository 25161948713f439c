import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadShow, render } from "../../../bridge/library/index.js";
import { readWav, scratch, scratchHome, writeWav } from "../../rigs/files.js";
import { lockstep } from "../../rigs/processes/launch.js";

const tracks = { vox: { name: "Voice", input: 1, fader: "-inf", to: ["main"] }, main: { output: 1 } };

test("loadShow returns plain data, and refuses a bad show with the same message as check", async () => {
  const path = scratch();
  const wrong = path("wrong.yaml", { tracks: { vox: { fadr: 0 } } });
  const [show, error, { stderr }] = await Promise.all([
    loadShow(path("show.yaml", { name: "Friday", tracks })),
    loadShow(wrong).catch((error) => error),
    lockstep(["check", wrong]),
  ]);
  expect(show).toMatchObject({
    name: "Friday",
    tracks: [
      { id: "vox", name: "Voice", inputs: [1], outputs: [] },
      { id: "main", name: "main", inputs: [], outputs: [1] },
    ],
    values: { "/tracks/vox/fader": -Infinity, "/tracks/vox/mute": false, "/tempo": 120 },
    warnings: [],
  });
  expect(show.values).not.toHaveProperty(["/tempo/tap"]);
  expect(`${error.message}\n`).toBe(stderr);
});

test("render applies events, adds the tail and returns its warnings", async () => {
  const path = scratch();
  const job = {
    show: path("show.yaml", { tracks }),
    input: writeWav(path("in.wav"), [new Float32Array(480).fill(0.5)]),
    output: path("out.wav"),
    events: path("events.txt", "0 /tracks/vox/fader -20\n9 /tracks/vox/mute 1"),
  };
  expect(await render({ ...job, tailSeconds: 0.01 })).toEqual({ warnings: [expect.stringMatching(/events.txt:2/)] });
  const [out] = readWav(job.output);
  expect([out.length, out[100]]).toEqual([960, expect.closeTo(0.05, 6)]);
  await Promise.all([
    expect(render({ ...job, blockFrames: 0 })).rejects.toThrow(
      "blockFrames: It must be a whole number from 16 to 4096.",
    ),
    expect(render({ ...job, output: undefined })).rejects.toThrow("output: give a path"),
  ]);
});

test("a plug-in that ends its process only makes the render reject", async () => {
  const path = scratchHome();
  // The plug-in passes the scan, because `process.send` is undefined there.
  path("plugins/quit.cjs", "module.exports = { create: () => () => process.send && process.exit(3) };");
  const show = path("show.yaml", {
    tracks: { a: { input: 1, inserts: [{ type: "custom", plugin: "quit" }], output: 1 } },
  });
  const input = writeWav(path("in.wav"), [new Float32Array(480)]);
  await expect(render({ show, input, output: path("out.wav") })).rejects.toThrow(
    "render: its process ended (exit code 3)",
  );
  expect(() => readFileSync(path("out.wav"))).toThrow();
});
