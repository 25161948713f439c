import { expect, test } from "vitest";
import { surfaceRig } from "../../rigs/surfaces/surface-rig.js";

const [F4, F5] = ["39", "3A"];
const align = { g: { tracks: ["ch1", "ch2"] }, h: { tracks: ["ch3", "ch4"] } };

/** Gives the LEDs of F4 and F5 after the presses. */
function lightsAfter(rig, ...notes) {
  for (const note of notes) rig.press(note);
  rig.wait(200);
  return rig.unit.leds.slice(0x39, 0x3b);
}

test("F4 switches the selected track's group, all of them before any is selected, and none for a track in no group", () => {
  const rig = surfaceRig({ align });
  const switches = () => [rig.value("/align/g/on"), rig.value("/align/h/on")];
  expect([lightsAfter(rig, F4), switches()]).toEqual([
    [0x7f, 0],
    [true, true],
  ]);
  expect([lightsAfter(rig, "19", F4), switches()]).toEqual([
    [0, 0],
    [false, true],
  ]);
  expect(lightsAfter(rig, "1A")).toEqual([0x7f, 0]);
  expect([lightsAfter(rig, "1F", F4), switches()]).toEqual([
    [0, 0],
    [false, true],
  ]);
});

test("F5 starts and stops a measurement, and F4 blinks while the group measures or follows", () => {
  const rig = surfaceRig({ align });
  expect(lightsAfter(rig, "18", F5)).toEqual([0x01, 0x7f]);
  expect([rig.value("/align/g/measuring"), rig.value("/align/h/measuring")]).toEqual([true, false]);
  expect(lightsAfter(rig, F5)).toEqual([0, 0]);
  rig.set("/align/g/follow", true);
  expect(lightsAfter(rig)).toEqual([0x01, 0]);
});
