import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { EFFECTS } from "../../../engine/effects/index.js";
import { readEvents } from "../../../engine/offline/events-file.js";
import { expectHits } from "../../rigs/audio/expectations.js";
import {
  between,
  clickDb,
  constant,
  fadedTone,
  frames,
  impulse,
  noise,
  peakDb,
  tone,
} from "../../rigs/audio/signals.js";
import {
  latent,
  monoToStereo,
  oneTrack,
  showOf,
  TestMixer,
  throughInsert,
  treeOf,
  valueIn,
} from "../../rigs/engine/test-mixer.js";
import { scratch, scratchHome } from "../../rigs/files.js";
import { lockstep } from "../../rigs/processes/launch.js";

const AT = "/tracks/a/inserts";
const read = (insert) => showOf(oneTrack({ inserts: [insert] })).tracks.get("a").inserts[0];

test("every built-in effect has at least three presets", () => {
  for (const { type, presets } of EFFECTS.filter(({ type }) => type !== "custom" && type !== "external")) {
    expect([type, Object.keys(presets).length >= 3]).toEqual([type, true]);
  }
});

test("keys beside a preset override it: a group key by key, and a list as a whole", () => {
  expect(read({ type: "reverb", preset: "Vocal Plate", mix: 1 })).toMatchObject({ decay: 1600, mix: 1 });
  expect(read({ type: "replicator", preset: "opposite", dry: { gain: -3 }, lines: [{}] })).toMatchObject({
    dry: { gain: -3, pan: -1 },
    lines: [{ pan: 0 }],
  });
});

describe("a user's preset", () => {
  const HOST = {
    type: "hostdelay",
    time: 20,
    path: [{ type: "comp", key: "input", threshold: -30 }],
    loop: [{ type: "hostdelay", id: "inner", time: 3, path: [{ type: "gain", gain: -Infinity, bypass: true }] }],
  };

  test("keeps the settings of hosted effects, and leaves out the insert's id and bypass", async () => {
    const home = scratchHome();
    const tree = treeOf(oneTrack({ inserts: [{ ...HOST, id: "mine", bypass: true }] }));
    tree.set(`${AT}/mine/loop/inner/feedback`, 0.8);
    tree.set(`${AT}/mine/preset/store`, "Big Room");
    const edited = { ...HOST, loop: [{ ...HOST.loop[0], feedback: 0.8 }] };
    const input = noise(1, -12, 0.2);
    expect(monoToStereo({ type: "hostdelay", preset: "big room" }, input)).toEqual(monoToStereo(edited, input));
    expect((await lockstep(["check", home("presets/hostdelay.big-room.yaml")])).stdout).toMatch(
      "ok, a preset for hostdelay",
    );
  });

  test("is saved under a plain name, whatever it is called", () => {
    const home = scratchHome();
    const tree = treeOf(oneTrack({ inserts: [{ type: "gain" }] }));
    for (const name of ["../x", "CON", "Große Halle", "__proto__", "7"]) tree.set(`${AT}/gain/preset/store`, name);
    expect(readdirSync(home("presets")).sort()).toEqual(
      ["7", "con", "große-halle", "proto", "x"].map((name) => `gain.${name}.yaml`),
    );
    for (const name of ["", "/", 0, "x".repeat(300)])
      expect(() => tree.set(`${AT}/gain/preset/store`, name)).toThrow(/name/);
  });

  test("may be written by hand, may start from a factory preset, and hides the one of its name", () => {
    const home = scratchHome();
    home("presets/Reverb.Hall.YML", Buffer.from("\ufeffType: Reverb\r\nPreset: hall\r\ndecay: 3,5 s\r\n", "utf16le"));
    expect(read({ type: "reverb", preset: "hall" })).toMatchObject({ decay: 3500, predelay: 25 });
    treeOf(oneTrack({ inserts: [{ type: "reverb" }] })).set(`${AT}/reverb/preset/store`, "hall");
    expect(readdirSync(home("presets"))).toEqual(["Reverb.Hall.YML"]);
    expect(readFileSync(home("presets/Reverb.Hall.YML"), "utf8")).toMatch("decay: 1800");
  });

  test.each([
    ["is not there", {}, "hal", /inserts.1.preset: reverb has no preset "hal". Did you mean "hall"/],
    ["is named like a JavaScript property", {}, "constructor", /has no preset "constructor"/],
    ["is wrong", { "reverb.a.yaml": "type: reverb\ndecay: 5" }, "a", /reverb.a.yaml:2:1 {2}decay: 5 ms is outside/],
    ["is of another effect", { "reverb.a.yaml": "type: echo" }, "a", /reverb.a.yaml:1:1 .*says that this is reverb/],
    [
      "refers to another user preset",
      { "reverb.a.yaml": "{type: reverb, preset: b}", "reverb.b.yaml": "{type: reverb, preset: a}" },
      "a",
      /"b" is your own, and a preset can name only factory presets/,
    ],
  ])("that %s is refused with the cause", (_, files, preset, message) => {
    const home = scratchHome();
    for (const [name, text] of Object.entries(files)) home(`presets/${name}`, text);
    expect(() => read({ type: "reverb", preset })).toThrow(message);
  });
});

describe("a preset that is recalled while running", () => {
  test("keeps the tail, bypass, id and mix if it has the same structure, and sets every other value", () => {
    const running = new TestMixer(
      oneTrack({ inserts: [{ type: "echo", id: "e", time: 110, echoes: 1, pingpong: 1 }] }),
    );
    const [out] = running.run([impulse(0.2, 1)], [[0.05, `${AT}/e/preset`, "Slapback"]]);
    expectHits(out, [
      [0, 0.65],
      [frames(0.11), 0.8 * 0.35],
    ]);
    const { tree } = running.mixer;
    expect(["preset", "pingpong"].map((key) => valueIn(tree, `${AT}/e/${key}`))).toEqual(["slapback", 0]);
    tree.set(`${AT}/e/bypass`, true);
    tree.set(`${AT}/e/preset`, "dotted");
    expect(valueIn(tree, `${AT}/e/bypass`)).toBe(true);
  });

  test("brings its hosted effects and their addresses if it has another structure", () => {
    const running = new TestMixer(oneTrack({ inserts: [{ type: "hostdelay", path: [{ type: "gain" }] }] }));
    running.run(
      [constant(0, 0.1)],
      [
        [0, `${AT}/hostdelay/preset`, "tape"],
        [0.05, `${AT}/hostdelay/path/bitmangler/lpf`, 900],
      ],
    );
    const same = {
      type: "hostdelay",
      preset: "tape",
      path: [{ type: "bitmangler", drive: 6, shape: "tanh", hpf: 120, lpf: 900 }],
    };
    expect(running.run([impulse(1)])[0]).toEqual(throughInsert(same, impulse(1)));
    expect(running.mixer.tree.parameters.has(`${AT}/hostdelay/path/gain/gain`)).toBe(false);
  });

  test.each(
    EFFECTS.filter(({ isThirdParty, type }) => !isThirdParty && type !== "bitmangler").map((effect) => [
      effect.type,
      effect,
    ]),
  )("%s goes through its presets without a click", (type, { presets }) => {
    const events = Object.keys(presets).map((name, index) => [0.3013 + 0.7 * index, `${AT}/${type}/preset`, name]);
    const faded = fadedTone(200, -12, 3);
    for (const out of monoToStereo({ type }, faded, { events })) expect(clickDb(between(out, 0.25))).toBeLessThan(-52);
  });

  test.each([
    [{}, { drive: 40, shape: "hard", output: 24 }],
    [
      { drive: 40, shape: "hard", output: 24 },
      { drive: 12, shape: "tanh", output: 2 },
    ],
    [
      { drive: 12, shape: "tanh", output: 2 },
      { input: 30, shape: "tanh", output: -20 },
    ],
    [{ shape: "hard" }, { drive: 40, shape: "hard", output: 24 }],
  ])("from bitmangler %j to %j the level stays between the two", (from, to) => {
    scratchHome()("presets/bitmangler.next.yaml", { type: "bitmangler", ...to });
    const events = [[0.2, `${AT}/bitmangler/preset`, "next"]];
    const out = throughInsert({ type: "bitmangler", ...from }, tone(200, -18, 0.5), { events });
    expect(peakDb(out)).toBeLessThan(Math.max(peakDb(between(out, 0, 0.2)), peakDb(between(out, 0.4))) + 0.01);
  });

  test("an events file may address what a preset will bring", () => {
    const tree = treeOf(oneTrack({ inserts: [{ type: "hostdelay" }] }));
    const drive = `${AT}/hostdelay/path/bitmangler/drive`;
    const events = readEvents(scratch()("cues", `0.5 ${AT}/hostdelay/preset tape\n1 ${drive} 12 dB`), tree);
    for (const { address, value } of events) tree.set(address, value);
    expect(valueIn(tree, drive)).toBe(12);
  });

  test("reuses the memory of the effects that it replaces", () => {
    const running = new TestMixer(oneTrack({ inserts: [{ type: "hostdelay" }] }));
    const topAfter = (recalls) => {
      const events = Array.from({ length: recalls }, (_, n) => [
        n * 0.05,
        `${AT}/hostdelay/preset`,
        n % 2 ? "bloom" : "ducking",
      ]);
      expect(peakDb(running.run([tone(200, -12, recalls * 0.05)], events)[0])).toBeGreaterThan(-20);
      return running.mixer.heap.allocate(7 << 20);
    };
    const before = topAfter(10);
    expect(topAfter(60) - before).toBeLessThan(8 << 20);
  });

  test.each([
    [
      "is keyed from a missing track",
      { type: "hostdelay", loop: [{ type: "comp", key: "b" }] },
      /there is no track "b"/,
    ],
    ["has too much latency", { type: "hostdelay", loop: [latent(500_000)] }, /limit of 10 s/],
  ])("and %s is refused, and changes nothing", (_, preset, message) => {
    scratchHome()("presets/hostdelay.it.yaml", { ...preset, time: 1 });
    const show = oneTrack({ inserts: [{ type: "hostdelay" }] });
    const tree = treeOf(show);
    expect(() => tree.set(`${AT}/hostdelay/preset`, "it")).toThrow(message);
    expect(tree.show).toEqual(showOf(show));
  });
});
