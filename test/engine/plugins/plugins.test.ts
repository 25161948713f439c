import { copyFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { describe, expect, test, vi } from "vitest";
import { readEvents } from "../../../engine/offline/events-file.js";
import { latencyReport } from "../../../engine/show/routing/latency-report.js";
import { expectHits } from "../../rigs/audio/expectations.js";
import {
  between,
  clickDb,
  constant,
  difference,
  frames,
  gain,
  impulse,
  noise,
  peakDb,
  tone,
} from "../../rigs/audio/signals.js";
import { DELAYER, FUSE, plugin, SWAPPER } from "../../rigs/engine/custom-plugins.js";
import {
  mix,
  monoToStereo,
  nullingPaths,
  oneTrack,
  parallelPaths,
  showOf,
  stereoTrack,
  TestMixer,
  throughInsert,
  treeOf,
  valueIn,
} from "../../rigs/engine/test-mixer.js";
import { manualExample, scratch, scratchHome } from "../../rigs/files.js";
import { lockstep } from "../../rigs/processes/launch.js";
import { describeWith } from "../../rigs/runner/requirements.js";

const ladspa = (label, controls) => ({ type: "ladspa", plugin: label, controls });
const custom = (name, controls) => ({ type: "custom", plugin: name, controls });
const INPUT = noise(1, -12, 0.1);

function expectBypassed(insert, message) {
  const running = new TestMixer(oneTrack({ inserts: [insert] }));
  expect(running.run([INPUT])[0]).toEqual(INPUT);
  expect(running.mixer.takeWarnings()).toEqual([expect.stringMatching(message)]);
  return running.mixer;
}

describeWith(["swh"], "ladspa, with swh-plugins", () => {
  test.each(["Amps gain (dB)", "amps-gain-db", "AMPS GAIN dB"])("a control may be written %j", (name) => {
    const outputs = mix(stereoTrack(ladspa("Amp", { [name]: -6 })), [constant(0.5), constant(0.25)]);
    expect(outputs.map(([first]) => first)).toEqual([0.5, 0.25].map((level) => expect.closeTo(level * gain(-6), 6)));
  });

  test("a control has an address, under either spelling, and moves without a click", () => {
    const show = oneTrack({ inserts: [ladspa("amp")] });
    const file = scratch()(
      "cues",
      "0.1013 /tracks/a/inserts/ladspa/controls/Amps gain (dB) -20\n0.2 /tracks/a/inserts/ladspa/controls/amps-gain-db 3",
    );
    const events = readEvents(file, treeOf(show)).map(({ seconds, address, value }) => [seconds, address, value]);
    const [out] = mix(show, [tone(200, -12, 0.3)], { events });
    expect([between(out, 0.15, 0.2), between(out, 0.25)].map(peakDb)).toEqual(
      [-32, -9].map((db) => expect.closeTo(db, 2)),
    );
    expect(clickDb(between(out, 0.05))).toBeLessThan(-52);
  });

  test("ranges and defaults are those that the SDK's analyseplugin prints", () => {
    const { parameters } = treeOf(
      oneTrack({ inserts: [ladspa("fastLookaheadLimiter"), { ...ladspa("lowpass_iir"), id: "low" }] }),
    );
    const specOf = (path) => parameters.get(`/tracks/a/inserts/${path}`).spec;
    expect(specOf("ladspa/controls/release-time-s")).toMatchObject({ min: 0.01, max: 2, default: 0.5075 });
    expect(specOf("low/controls/cutoff-frequency")).toMatchObject({ min: 4.8, max: 21_600, taper: "log" });
    expect(specOf("low/controls/stages-2-poles-per-stage")).toMatchObject({ min: 1, max: 10, default: 1, step: 1 });
  });

  test("plug-ins with different numbers of ports fit mono and stereo tracks", () => {
    const sides = [constant(0.5), constant(0.1)];
    const firsts = (outputs) => outputs.map(([first]) => Number(first.toFixed(6)));
    expect(firsts(mix(stereoTrack(ladspa("matrixStMS")), sides))).toEqual([0.3, 0.2]);
    expect(firsts(mix(stereoTrack(ladspa("split")), sides))).toEqual([0.3, 0.3]);
    expect(firsts([throughInsert(ladspa("matrixStMS"), sides[0])])).toEqual([0.25]);
  });

  test("the plan follows a latency port that changes", () => {
    // This plug-in only reports a latency, so the direct path is the one that moves.
    const show = parallelPaths(ladspa("artificialLatency", { "Delay (ms)": 10 }));
    expect(latencyReport(showOf(show), 48_000).groups.main).toBe(480);
    const running = new TestMixer(show);
    expectHits(running.run([impulse(0.1)])[0], [
      [0, 0.125],
      [480, 0.125],
    ]);
    running.run([constant(0, 0.3)], [[0, "/tracks/bus/inserts/ladspa/controls/delay-ms", 50]]);
    expectHits(running.run([impulse(0.1)])[0], [
      [0, 0.125],
      [2400, 0.125],
    ]);
  });

  test("a plug-in's latency is subtracted from its host's delay", () => {
    const host = { type: "hostdelay", time: 20, feedback: 0.5, mix: 1, loop: [ladspa("fastLookaheadLimiter")] };
    expectHits(throughInsert(host, impulse(0.07, 0.5)), [
      [960, 0.5],
      [1920, 0.25],
      [2880, 0.125],
    ]);
  });

  test.each(["swh-limiter", "swh-plate", "swh-valve"])("the preset %s passes sound, with no warning", (preset) => {
    const running = new TestMixer(oneTrack({ inserts: [{ type: "ladspa", preset }] }));
    expect(peakDb(running.run([INPUT])[0])).toBeGreaterThan(-24);
    expect(running.mixer.takeWarnings()).toEqual([]);
  });

  test.each([
    [
      { "Amps gian (dB)": 1 },
      /:\d+:\d+ .*controls.Amps gian \(dB\): the plug-in has no .* Did you mean "amps-gain-db"/,
    ],
    [{ "Amps gain (dB)": 99 }, /99 is outside the range, -70 to 70/],
    [{ "Amps gain (dB)": "loud" }, /"loud" is not a number/],
    [[1], /controls: expected name: value pairs/],
  ])("the controls %j are refused", (controls, message) => {
    expect(() => showOf(oneTrack({ inserts: [ladspa("amp", controls)] }))).toThrow(message);
  });

  test("a plug-in that fits no track, or is misspelt, is bypassed", () => {
    expectBypassed(ladspa("sc3"), /"sc3" has 3 inputs and 2 outputs, which fits no track/);
    expectBypassed(ladspa("fastLookaheadLimitter"), /no plug-in .* Did you mean "fastLookaheadLimiter"/);
  });

  test("`lockstep plugins` lists every kind, on LADSPA_PATH, and names a file that does not load", async () => {
    const home = scratchHome();
    home("plugins/tremolo.mjs", manualExample("js"));
    home("broken.so", "not a library");
    for (const file of ["amp_1181.so", "sc3_1427.so"]) copyFileSync(`/usr/lib/ladspa/${file}`, home(file));
    const { code, stdout, stderr } = await lockstep(["plugins", "--json"], { LADSPA_PATH: home() });
    const kinds = Object.fromEntries(JSON.parse(stdout).map((kind) => [kind.plugin ?? kind.type, kind]));
    expect([code, stderr]).toEqual([0, expect.stringMatching(/^warning: .*broken.so: .*\n$/)]);
    expect(kinds).toMatchObject({
      panorama: { widths: ["mono to stereo", "stereo"], parameters: { law: { min: 0, max: 10, unit: "dB" } } },
      amp: { type: "ladspa", widths: ["mono", "mono to stereo", "stereo"] },
      sc3: { widths: [], inputs: 3 },
      tremolo: { type: "custom", parameters: { controls: { item: { rate: { default: 5 } } } } },
    });
    expect(kinds.plate).toBeUndefined();
    expect((await lockstep(["plugins", "TREM"])).stdout).toMatch(
      /^custom tremolo: .*\n {2}controls\/rate +0.1 to 20 Hz +5 /s,
    );
  });
});

test("a plug-in that is missing is bypassed, and its settings are kept, in a preset too", () => {
  scratchHome();
  vi.stubEnv("LADSPA_PATH", "/no/such/folder");
  const mixer = expectBypassed(
    ladspa("amp", { "Amps gain (dB)": -6, Odd: true, Rate: "2.5k Hz", Mode: "warm" }),
    /inserts\/ladspa: there is no plug-in "amp" in \/no\/such\/folder.*bypassed, and its settings are kept/,
  );
  expect(valueIn(mixer.tree, "/tracks/a/inserts/ladspa/controls/amps-gain-db")).toBe(-6);
  mixer.set("/tracks/a/inserts/ladspa/preset/store", "kept");
  const [kept] = showOf(oneTrack({ inserts: [{ type: "ladspa", preset: "kept" }] })).tracks.get("a").inserts;
  expect(kept).toMatchObject({
    plugin: "amp",
    controls: { "amps-gain-db": -6, odd: "true", rate: "2.5k Hz", mode: "warm" },
  });
});

describe("an effect of the user's own", () => {
  test("the manual's example does what its formula says, on each side", () => {
    scratchHome()("plugins/tremolo.mjs", manualExample("js"));
    const expected = INPUT.map((x, frame) => x * (1 - (0.8 * (1 - Math.cos((2 * Math.PI * 12 * frame) / 48_000))) / 2));
    for (const out of monoToStereo(custom("Tremolo", { rate: "12 Hz", depth: "80%" }), INPUT)) {
      expect(peakDb(difference(out, expected))).toBeLessThan(-120);
    }
  });

  test("may be WebAssembly", async () => {
    const { binary } = await asc.compileString(SWAPPER, { runtime: "stub" });
    scratchHome()("plugins/swap.wasm", Buffer.from(binary));
    const outputs = mix(stereoTrack(custom("swap", { level: 0.5 })), [INPUT, constant(0.5, 0.1)]);
    expect(outputs).toEqual([constant(0.25, 0.1), INPUT.map((x) => x / 2)]);
  });

  test.each([false, true])("nulls against a dry path after its latency has changed, with bypass %s", (bypass) => {
    scratchHome()("plugins/delayer.js", DELAYER);
    const events = [[0.1, "/tracks/bus/inserts/custom/controls/lag", 3000]];
    const [out] = mix(nullingPaths({ ...custom("delayer"), bypass }), [noise(1, -12, 0.5)], { events });
    expect([between(out, 0, 0.1), between(out, 0.25)].map(peakDb)).toEqual([-Infinity, -Infinity]);
  });

  test.each([
    ["throws", FUSE, /"fuse" failed: it blew\./],
    [
      "puts out NaN",
      FUSE.replace('throw new Error("it blew")', "return output.fill(NaN)"),
      /"fuse" failed: .*not a number/,
    ],
  ])("that %s in mid-show fades to the dry signal, and stays there", (_, text, message) => {
    scratchHome()("plugins/fuse.cjs", text);
    const running = new TestMixer(oneTrack({ inserts: [custom("fuse")] }));
    const input = tone(200, -12, 0.4);
    const [out] = running.run(
      [input],
      [
        [0.1013, "/tracks/a/inserts/custom/controls/blow", true],
        [0.2, "/tracks/a/inserts/custom/bypass", true],
        [0.25, "/tracks/a/inserts/custom/bypass", false],
      ],
    );
    expect(peakDb(between(out, 0, 0.1))).toBeCloseTo(-18.02, 1);
    expect(peakDb(between(difference(out, input), 0.15))).toBeLessThan(-200);
    expect(clickDb(out.subarray(frames(0.05)))).toBeLessThan(-52);
    expect(running.mixer.takeWarnings()).toEqual([expect.stringMatching(message)]);
  });

  test.each([
    ["is not JavaScript", "}{", /bad.js: Unexpected token/],
    ["has no create", "module.exports = {}", /exports no create function/],
    ["has a control with no default", plugin("() => {}", "{ gain: {} }"), /controls.gain.default: every control needs/],
    ["has a default out of range", plugin("() => {}", "{ gain: { default: 2 } }"), /between min and max/],
    ["ends the process", "process.exit(3)", /ended the process \(exit code 3\)/],
    ["crashes when it is run", plugin('() => process.kill(process.pid, "SIGKILL")'), /failed: it crashed \(SIGKILL\)/],
    ["leaves a rejected promise", plugin('(Promise.reject(new Error("no file")), () => {})'), /failed: no file/],
    ["hangs", plugin("() => { for (;;); }"), /failed: it did not answer within 5 s/],
  ])("that %s is bypassed from the start", (_, text, message) => {
    scratchHome()("plugins/bad.js", text);
    expectBypassed(custom("bad"), message);
  });

  test("that prints and keeps a timer does not disturb a command", async () => {
    const home = scratchHome();
    home("plugins/busy.js", `console.log("hello"); setInterval(() => {}, 100); ${plugin("() => {}")}`);
    const show = home("show.yaml", oneTrack({ inserts: [custom("busy")] }));
    for (const command of ["latency", "bench"]) {
      const { code, stdout } = await lockstep([command, show, "--json"]);
      expect([code, JSON.parse(stdout).rate]).toEqual([0, 48_000]);
    }
  });

  test("cannot be loaded from outside the plug-in folder", () => {
    scratchHome()("outside.js", plugin("() => {}"));
    expectBypassed(custom("../outside"), /there is no plug-in "..\/outside"/);
  });
});
