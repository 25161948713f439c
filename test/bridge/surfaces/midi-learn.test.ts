import { existsSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { createEmptyProfile } from "../../../bridge/learn/write-profile.js";
import { learnedFile } from "../../../bridge/profiles/learned.js";
import { LiveProfile } from "../../../bridge/profiles/live-profile.js";
import { MidiParser } from "../../../bridge/protocols/midi-parser.js";
import { MidiReader } from "../../../bridge/protocols/midi-values.js";
import { MidiLearn } from "../../../bridge/surfaces/midi-learn.js";
import { SurfaceStatus } from "../../../bridge/surfaces/status.js";
import { scratchHome } from "../../rigs/files.js";
import { hex, toHex } from "../../rigs/surfaces/mackie-unit.js";
import { surfaceRig } from "../../rigs/surfaces/surface-rig.js";

const sweep = (messageAt) => toHex(Array.from({ length: 16 }, (_, step) => messageAt(8 * step)).flat());

function learnRig(profile) {
  const [rig, surfaceStatus, warnings] = [surfaceRig({ profile }), new SurfaceStatus(), []];
  const live = new LiveProfile(profile, { note() {}, warn: (warning) => warnings.push(warning) });
  live.profile$.subscribe(rig.profile$);
  const midiLearn = new MidiLearn(rig.client, surfaceStatus, rig.clock);
  const listener$ = midiLearn.addSurface("it", live);
  surfaceStatus.add("it")({ isConnected: true });
  const [parser, reader] = [new MidiParser(() => {}), new MidiReader()];
  /** Sends the bytes while `address` is being learned, and returns the resulting message, if any. */
  function teach(address, bytes, ms = 1000) {
    let said;
    const keep = (text) => {
      said = text.message ?? text;
    };
    const learning = midiLearn.learn$(address).subscribe({ next: keep, error: keep });
    for (const message of parser.push(hex(bytes))) listener$.value?.(reader.read(message).at(-1));
    rig.wait(ms);
    learning.unsubscribe();
    return said;
  }
  return { rig, midiLearn, warnings, teach };
}

test("learning one fader of a row leaves the others as they were", () => {
  scratchHome();
  const { rig, midiLearn, teach } = learnRig("mackie");
  const move = `90 69 7F ${sweep((value) => [0xe1, 0, value])}`;
  expect(teach("/tracks/ch9/fader", move), "while it is still held").toBeUndefined();
  expect(teach("/tracks/ch9/fader", `${move} 90 69 00`)).toBe("fader 2 of it now works /tracks/ch9/fader.");
  rig.after("90 68 7F E0 00 20 90 68 00 90 69 7F E1 00 40 90 69 00");
  expect([1, 2, 9].map((number) => Math.round(rig.value(`/tracks/ch${number}/fader`)))).toEqual([-30, 0, -10]);
  midiLearn.forget("it", "fader 2");
  rig.after("90 69 7F E1 00 20 90 69 00");
  expect(rig.value("/tracks/ch2/fader")).toBeCloseTo(-30, 1);
});

test("an unknown device learns a button and an encoder, and the button can be learned again", () => {
  scratchHome();
  createEmptyProfile("Odd Box");
  const { rig, teach, warnings } = learnRig("odd-box");
  expect(teach("/tracks/ch1/mute", "92 30 7F 82 30 00")).toMatch(/now works/);
  expect(teach("/tracks/ch1/pan", "B0 10 01 10 01 10 01 10 7F 10 7F 10 7F")).toMatch(/now works/);
  expect(teach("/tracks/ch2/mute", "92 30 7F 82 30 00")).toMatch(/now works/);
  rig.after("92 30 7F 82 30 00 B0 10 01");
  expect([rig.value("/tracks/ch1/mute"), rig.value("/tracks/ch2/mute"), warnings]).toEqual([false, true, []]);
  expect(rig.value("/tracks/ch1/pan")).toBeGreaterThan(0);
});

test.each([
  ["/tracks/ch1/fader", "90 10 7F 90 10 00", /no fader or knob went far enough/],
  ["/tracks/ch1/mute", `90 68 7F ${sweep((value) => [0xe0, 0, value])} 90 68 00`, /no button was pressed/],
  ["/tracks/ch1/silenced", "90 10 7F 90 10 00", /cannot be learned/],
])("%s is not given to a control of the wrong kind", (address, bytes, reason) => {
  scratchHome();
  expect(learnRig("mackie").teach(address, bytes, 21_000)).toMatch(reason);
  expect(existsSync(learnedFile("mackie"))).toBe(false);
});

test("a damaged file of learned mappings leaves the surface working, and is not overwritten", () => {
  const path = scratchHome();
  learnRig("mackie").teach("/pdc/on", "90 10 7F 90 10 00");
  const file = path("profiles/learned/mackie.yaml", "learned: [");
  const { rig, teach, warnings } = learnRig("mackie");
  expect(warnings).toEqual([expect.stringMatching(/without what was learned.\n.*mackie.yaml:1/)]);
  rig.tap("10");
  expect(rig.value("/tracks/ch1/mute")).toBe(true);
  expect(teach("/pdc/on", "90 10 7F 90 10 00")).toMatch(/mackie.yaml:1/);
  expect(readFileSync(file, "utf8")).toBe("learned: [");
});
