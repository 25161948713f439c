/** Solos, DCAs and mute groups, and a show that changes under a surface. */
import { expect, test } from "vitest";
import { channels, profileOf, surfaceRig } from "../../rigs/surfaces/surface-rig.js";

const [SEND, EQ, BANK_RIGHT, GROUP] = ["29", "2C", "2F", "4F"];
const show = {
  dcas: {
    drums: { name: "Drums", color: "red", fader: -10, tracks: ["ch1", "ch2"] },
    band: { tracks: ["ch3"] },
  },
  muteGroups: { mics: { tracks: ["ch3"] }, fx: { tracks: ["ch4"] } },
};

test.each([
  ["mackie", "90 09 7F", 0x90, 0x09, 0x7f],
  ["mackie-extender", "90 09 7F", 0x90, 0x09, 0x7f],
  ["nanokontrol2", "B0 21 7F", 0xb0, 0x21, 0x7f],
  ["midimix", "90 1B 7F 90 05 7F", 0x90, 0x05, 1],
  ["x-touch-compact", "90 19 7F", 0x91, 0x09, 2],
  ["launch-control-xl", "B8 68 7F 98 4A 7F", 0x98, 0x4a, 15],
])("%s: %s solos the second track", (profile, bytes, status, number, lit) => {
  const rig = surfaceRig({ profile });
  expect([rig.after(bytes).last(status, number), rig.requests]).toEqual([lit, [["/tracks/ch2/solo", true]]]);
});

test("Rude Solo is lit until the Solo key clears all solos, and Shift with that key chooses AFL", () => {
  const rig = surfaceRig();
  const lights = () => [0x08, 0x0a, 0x5a, 0x73].map((note) => rig.unit.leds[note]);
  rig.tap("08", "0A");
  expect(lights()).toEqual([0x7f, 0x7f, 0x7f, 0x7f]);
  rig.tap("5A");
  expect(lights()).toEqual([0, 0, 0, 0]);
  expect([rig.after("90 46 7F 90 5A 7F").leds[0x5a], rig.value("/cue/mode")]).toEqual([0x7f, "afl"]);
});

test("the Group key puts the DCAs on the strips, and the tracks return on the same bank", () => {
  const rig = surfaceRig({ profile: "x-touch", show });
  const unit = rig.tap(BANK_RIGHT, GROUP);
  expect([unit.row(0).join(), unit.row(1)[0], unit.faders.slice(0, 3), unit.colors.slice(0, 3)]).toEqual([
    "Drums,band,,,,,,",
    "-10.0",
    [8192, 12_287, 0],
    [1, 7, 0],
  ]);
  expect([unit.leds[0x4f], unit.digits(0x4a, 2)]).toEqual([0x7f, "DC"]);
  rig.meters([{ peakDb: 0 }]);
  rig.after("E1 00 00 90 10 7F 90 09 7F B0 10 01 90 18 7F E2 7F 7F");
  expect([rig.requests, unit.meters[0], rig.client.selected$.value]).toEqual([
    [
      ["/dcas/band/fader", -Infinity],
      ["/dcas/drums/mute", true],
      ["/dcas/band/solo", true],
    ],
    0,
    undefined,
  ]);
  expect(rig.tap(GROUP).row(0)[0]).toBe("ch9");
});

test("DCAs have their own bank, and a show without any stays on its tracks", () => {
  const dcas = Object.fromEntries(Array.from({ length: 9 }, (_, index) => [`d${index + 1}`, {}]));
  const rig = surfaceRig({ show: { dcas } });
  expect([rig.tap(GROUP, BANK_RIGHT, BANK_RIGHT).row(0)[0], rig.tap(GROUP).row(0)[0]]).toEqual(["d9", "ch1"]);
  expect(surfaceRig().tap(GROUP).row(0)[0]).toBe("ch1");
});

test("a held fader stays on its track, and one without a motor has to take the DCA over", () => {
  const held = surfaceRig({ show });
  held.after("90 68 7F 90 4F 7F E0 7F 7F");
  expect(held.requests).toEqual([["/tracks/ch1/fader", 10]]);
  const rig = surfaceRig({ profile: "diy", show });
  rig.after("E0 00 50 E0 00 70 90 4F 7F E0 00 71");
  expect(rig.value("/dcas/drums/fader")).toBe(-10);
  rig.after("E0 00 00");
  expect(rig.value("/dcas/drums/fader")).toBe(-Infinity);
});

test("a view key switches its mute group only with Shift, and a silenced track's mute blinks", () => {
  const rig = surfaceRig({ show });
  rig.tap("3F");
  expect(rig.requests).toEqual([]);
  const { leds } = rig.shifted("3F", "40");
  expect([rig.requests, rig.warnings, leds[0x3f], leds[0x13]]).toEqual([[["/muteGroups/fx/on", true]], [], 0x7f, 1]);
  expect([rig.tap("13").leds[0x13], rig.tap("13").leds[0x13], rig.shifted("3F").leds[0x13]]).toEqual([0x7f, 1, 0]);
});

test("the bridge blinks the mute LED of a track in a muted DCA, if the device cannot", () => {
  const rig = surfaceRig({ profile: "nanokontrol2", show });
  rig.unit.take();
  rig.set("/dcas/band/mute", true);
  rig.wait(600);
  expect(rig.unit.take(0xb0).flatMap(([, cc, value]) => (cc === 0x32 ? value : []))).toEqual([0x7f, 0, 0x7f]);
});

const numbered = (mappings) => ({
  controls: { fader: { type: "fader", cc: 7, motor: true }, key: { type: "button", note: 1 } },
  mappings,
});

test("a profile can map a DCA and a mute group by number", () => {
  const profile = numbered({ fader: "dca/2", key: { to: "mute-group/1", mode: "momentary" } });
  const rig = surfaceRig({ profile, show });
  rig.after("B0 07 00 90 01 7F 90 01 00");
  expect(rig.requests).toEqual([
    ["/dcas/band/fader", -Infinity],
    ["/muteGroups/mics/on", true],
    ["/muteGroups/mics/on", false],
  ]);
  expect(() => profileOf(numbered({ fader: "dca/0" }))).toThrow("dca/ is followed by the number of a DCA, from 1.");
});

test("a profile can map groups, the cue and scenes by address", () => {
  for (const key of ["/muteGroups/mics/on", "/dcas/band/solo", "selected/safe", { to: "/scene/program", value: 3 }])
    expect(profileOf(numbered({ fader: "/cue/level", key })).bindings).toHaveLength(2);
});

function editing(rig, command, text) {
  rig.set(`/show/${command}`, text);
  rig.wait(500);
  return rig.unit;
}

test("a bank follows its leftmost track through edits, and goes back to the start when it is empty", () => {
  const rig = surfaceRig({ tracks: channels(9) });
  rig.tap(BANK_RIGHT);
  expect(editing(rig, "remove", "/tracks/ch1").row(0)[0]).toBe("ch9");
  editing(rig, "remove", "/tracks/main");
  expect(editing(rig, "remove", "/tracks/ch9").row(0)[0]).toBe("ch2");
  expect(editing(rig, "add", "/tracks/late").row(0).join()).toBe("ch2,ch3,ch4,ch5,ch6,ch7,ch8,late");
});

test("removing the selected track closes its page", () => {
  const rig = surfaceRig();
  rig.tap("19", EQ);
  const { leds } = editing(rig, "remove", "/tracks/ch2");
  expect([rig.client.selected$.value, leds[0x2a], leds[0x2c], rig.unit.row(0)[1]]).toEqual([undefined, 0x7f, 0, "ch3"]);
});

test("when a mix or the last DCA is removed, the faders return to the tracks and stay there", () => {
  const tracks = { vox: { to: ["main", "wedge", "ears"] }, wedge: {}, ears: {} };
  const rig = surfaceRig({ tracks, show: { dcas: { all: {} } } });
  expect([rig.tap(SEND).leds[0x29], editing(rig, "remove", "/tracks/wedge").leds[0x29]]).toEqual([1, 0]);
  expect([rig.tap(SEND).digits(0x40, 10), rig.tap(GROUP).row(0)[0]]).toEqual(["EARS", "all"]);
  expect([editing(rig, "remove", "/dcas/all").row(0)[0], editing(rig, "add", "/dcas/all").row(0)[0]]).toEqual([
    "vox",
    "vox",
  ]);
});
