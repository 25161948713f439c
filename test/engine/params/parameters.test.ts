import fc from "fast-check";
import { expect, test } from "vitest";
import { readEvents } from "../../../engine/offline/events-file.js";
import { BAND } from "../../../engine/params/common.js";
import { travelOf, valueAt } from "../../../engine/params/taper.js";
import { parseQuantity } from "../../../engine/params/units.js";
import { currentValue } from "../../../engine/session/addresses/parameters.js";
import { TRACK } from "../../../engine/show/schema/declarations.js";
import { treeOf } from "../../rigs/engine/test-mixer.js";
import { scratch } from "../../rigs/files.js";

const tree = () =>
  treeOf({ tracks: { vox: { hpf: {}, eq: [{}], to: ["main"], inserts: [{ type: "limiter", id: "lim" }] }, main: {} } });

test.each([
  [1, 10],
  [0.75, 0],
  [0.5, -10],
  [0.375, -20],
  [0.25, -30],
  [0.125, -50],
  [0.0625, -60],
  [0.03125, -75],
  [0, -Infinity],
])("the X32 law puts %d of a fader's travel at %d dB", (travel, db) => {
  expect([valueAt(TRACK.fader, travel), travelOf(TRACK.fader, db)]).toEqual([db, travel]);
});

test("every 14-bit position converts to a value and back", () => {
  for (const spec of [TRACK.fader, TRACK.pan, BAND.freq]) {
    const positions = Array.from({ length: 16_384 }, (_, position) => position);
    expect(positions.map((position) => Math.round(16_383 * travelOf(spec, valueAt(spec, position / 16_383))))).toEqual(
      positions,
    );
  }
});

test.each([
  ["/tracks/vox/fader", 99, 10],
  ["/tracks/vox/fader", "-inf", -Infinity],
  ["/tracks/vox/to/main/level", -Infinity, -Infinity],
  ["/tracks/vox/pan", -Infinity, -1],
  ["/tracks/vox/mute", 1, true],
  ["/tracks/vox/hpf/slope", 23, 24],
  ["/tracks/vox/eq/1/type", "Notch", "notch"],
  ["/tracks/vox/eq/1/type", 1, "low-shelf"],
  ["/tracks/vox/inserts/lim/ceiling", "-3 dB", -3],
  ["/pdc/on", 0, false],
])("%s set to %j becomes %j", (address, value, stored) => {
  expect(currentValue(tree().set(address, value)[0])).toBe(stored);
});

test.each([
  ["/tracks/voc/fader", 0, '/tracks/ has no "voc". Did you mean "vox"?'],
  ["/tracks/vox/fade", 0, 'Did you mean "fader"?'],
  ["/tracks/main/eq/1/gain", 0, '/tracks/main/ has no "eq". Choose from'],
  ["/tracks/vox/eq/1", 0, "not a whole address"],
  ["/tracks/vox/fader", Number.NaN, "/tracks/vox/fader: NaN is not a number"],
  ["/tracks/vox/fader", true, "true is not a number"],
])("%s set to %j is refused", (address, value, message) => {
  expect(() => tree().set(address, value)).toThrow(message);
});

test("a number reads the same with a point or a comma, and with or without its unit", () => {
  fc.assert(
    fc.property(
      fc.integer({ min: -99_999, max: 99_999 }),
      fc.constantFrom(".", ","),
      fc.constantFrom("", "dB", " DB", " dBFS"),
      (cents, mark, unit) => {
        expect(parseQuantity((cents / 100).toFixed(2).replace(".", mark) + unit, "dB")).toBe(cents / 100);
      },
    ),
    { seed: 4 },
  );
});

test("events are read as typed, and put in order of time", () => {
  const file = scratch()(
    "cues.txt",
    "# cues\r\n\r\n2,5\t/tracks/vox/fader\t-6 dB # down\r\n500 ms /Tracks/Vox/Mute on\r\n0.5 /tracks/vox/mute 0",
  );
  expect(readEvents(file, tree()).map(({ seconds, address, value }) => [seconds, address, value])).toEqual([
    [0.5, "/tracks/vox/mute", true],
    [0.5, "/tracks/vox/mute", false],
    [2.5, "/tracks/vox/fader", -6],
  ]);
});

test.each([
  ["/tracks/vox/mute 1", "expected SECONDS ADDRESS VALUE"],
  ["-1 /tracks/vox/mute 1", "0 seconds or later"],
  ["1 /tracks/vox/mute", "needs a value"],
  ["1 /tracks/vox/mut 1", 'Did you mean "mute"?'],
  ["1 /tracks/vox/fader loud", '"loud" is not a number of dB'],
])("the event %j is refused with its line", (line, message) => {
  const read = () => readEvents(scratch()("cues.txt", `\n${line}`), tree());
  expect(read).toThrow("cues.txt:2: ");
  expect(read).toThrow(message);
});
