/** Both kinds of firmware from pin to sound: an emulated board, a pseudo-terminal, the real processes and JACK. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { peakDb } from "../rigs/audio/signals.js";
import { BuiltSurface } from "../rigs/boards/built-surface.js";
import { scratch } from "../rigs/files.js";
import { startJack, TEST_TONE } from "../rigs/platforms/jack.js";
import { startOn, startSilent } from "../rigs/processes/console.js";
import { lockstep } from "../rigs/processes/launch.js";
import { describeWith } from "../rigs/runner/requirements.js";
import { serialBoard, serialFlags } from "../rigs/surfaces/serial-devices.js";
import { profileOf } from "../rigs/surfaces/surface-rig.js";
import { until } from "../rigs/wait.js";

const tracks = {
  tone: { input: 1, to: ["main"] },
  fx: { inserts: [{ type: "echo" }], to: ["main"] },
  main: { output: [1, 2] },
};
const STARTER = { knob: "A4", sync: "D7", led: "D13", meters: ["D6", "D9"] };
const BANK = { knob: "pots.0", sync: "D39", led: "lights.17", meters: ["ladders.3", "ladders.8"] };

async function boardFor(profile, path) {
  const { code } = await lockstep(["firmware", profile, "--out", path("image.hex")]);
  return new BuiltSurface(profileOf(profile).wiring, code === 0 ? readFileSync(path("image.hex"), "utf8") : undefined);
}

/** Waits for `ms` of the board's emulated time. */
function elapse(board, ms) {
  const fromMs = board.nowMs;
  return until(() => board.nowMs > fromMs + ms);
}

describeWith(["socat", "jack"], "a built surface", () => {
  test.each([
    ["uno-firmata", STARTER],
    ["uno-native", STARTER],
    ["mega-native", BANK],
  ])("%s sets the level, pans, syncs and meters, and returns after a replug", async (profile, pins) => {
    const path = scratch();
    const [jack, board] = await Promise.all([startJack({ period: 1024 }), boardFor(profile, path)]);
    board.counts.A0 = 1023;
    const cable = await serialBoard(path("tty"), board);
    const flags = ["--driver", "jack", "--no-connect", ...serialFlags(profile, path("tty"))];
    const running = await startOn(jack, { tracks }, ...flags);
    await jack.playToneInto("lockstep:in_1");
    await until(() => board.duty(pins.meters[0]) > 0.15);
    expect(board.duty(pins.meters[1])).toBe(0);

    // Half of the supply is half of the travel, which is -10 dB. Hard right is all of it on that side.
    Object.assign(board.counts, { A0: 512, [pins.knob]: 1023 });
    await running.reads("/tracks/tone/fader", (level) => level < -9);
    await running.reads("/tracks/tone/pan", (pan) => pan === 1);
    const [left, right] = await Promise.all([1, 2].map((output) => jack.record(`lockstep:out_${output}`)));
    expect([peakDb(left.slice(-9600)), peakDb(right.slice(-9600))]).toEqual([
      expect.toSatisfy((level) => level < -100),
      expect.closeTo(TEST_TONE.levelDb - 10, 0),
    ]);

    await elapse(board.close(pins.sync), 60);
    board.close(pins.sync, false);
    await running.reads("/tracks/fx/inserts/echo/sync", (sync) => sync === 1);
    await until(() => board.isLit(pins.led));
    expect(running.stderr).not.toMatch("surface");

    await cable.unplug();
    await running.printed(/warning: surface .*(has gone|no such serial port)/);
    board.reset();
    await serialBoard(path("tty"), board);
    await running.printed(/surface .*: connected/, 2);
    await until(() => board.duty(pins.meters[0]) > 0.15 && board.isLit(pins.led));
    expect(await running.osc.read("/tracks/tone/fader")).toBeCloseTo(-10, 0);

    expect(await running.stop("SIGINT")).toBe(0);
    await until(() => board.duty(pins.meters[0]) === 0 && !board.isLit(pins.led));
    expect(running.stdout).not.toMatch(/Repl|Board|>>/);
  });

  test("an edit of the wiring is loaded, and a warning says that the board must be flashed again", async () => {
    const path = scratch();
    const board = new BuiltSurface(profileOf("uno-native").wiring);
    await serialBoard(path("tty"), board);
    const flags = serialFlags(path("mine.yaml", "extends: uno-native"), path("tty"));
    const running = await startSilent(path("show.yaml", { tracks }), ...flags, "--surface", "uno-firmata@midi:Uno");
    await running.printed(/mine.yaml.*: connected/);
    await running.printed(/Firmata is not MIDI/);
    path("mine.yaml", "extends: uno-native\nwiring: { f1: D8 }");
    await running.printed(/made for another wiring.*"lockstep firmware"/);
    await elapse(board.close("D2"), 60);
    await running.reads("/tracks/tone/mute", 1);
  });
});
