import fc from "fast-check";
import { expect, test } from "vitest";
import { travelOf } from "../../../engine/params/taper.js";
import { channels, surfaceRig } from "../../rigs/surfaces/surface-rig.js";

const FADER = "/tracks/ch1/fader";
const profile = {
  controls: {
    knob: { type: "knob", perStrip: true, cc: 0, up: "up", down: "down" },
    up: { type: "led", perStrip: true, note: 0x40 },
    down: { type: "led", perStrip: true, note: 0x50 },
    b: { type: "button", note: 1 },
    bank: { type: "button", note: 2 },
    lcd: { type: "display", perStrip: true, offset: 0 },
  },
  lights: { up: 127, down: 127 },
  mappings: { knob: "level", b: { to: "layer/b", mode: "toggle" }, bank: "bank-right", lcd: "value" },
  layers: { b: { knob: "strip/pan" } },
};
const turn = (rig, ...positions) => rig.after(Buffer.from(positions.flatMap((position) => [0xb0, 0, position])));
const between = (from, to) =>
  Array.from({ length: Math.abs(to - from) + 1 }, (_, step) => from + step * Math.sign(to - from));
const hintOf = ({ unit }) => [unit.leds[0x40], unit.leds[0x50]];
/** The top stretch of the X32 law. */
const dbAt = (position) => expect.closeTo((40 * position) / 127 - 30);

test("a control does nothing until it reaches the value, and shows which way to move", () => {
  const rig = surfaceRig({ profile });
  turn(rig, ...between(0, 90));
  expect([rig.value(FADER), hintOf(rig), rig.unit.row(0)[0]]).toEqual([0, [127, 0], "^0.0"]);
  turn(rig, ...between(90, 110), 70);
  expect([rig.value(FADER), hintOf(rig), rig.unit.row(0)[0]]).toEqual([dbAt(70), [0, 0], "-8.0"]);
  rig.set(FADER, -40);
  rig.wait(100);
  expect(hintOf(rig)).toEqual([0, 127]);
  turn(rig, 71);
  expect([rig.value(FADER), rig.unit.row(0)[0]]).toEqual([-40, "v-40.0"]);
});

test("a fast move past the value takes over, but a first position far from it does not", () => {
  const rig = surfaceRig({ profile });
  turn(rig, 127);
  expect(rig.value(FADER)).toBe(0);
  turn(rig, 110, 80);
  expect(rig.value(FADER)).toEqual(dbAt(80));
});

test("after a layer switch and back, a nudge leaves the first parameter where it was", () => {
  const rig = surfaceRig({ profile });
  turn(rig, ...between(100, 25));
  const level = rig.value(FADER);
  rig.press("01");
  turn(rig, ...between(25, 114));
  rig.press("01");
  turn(rig, 115, 113);
  expect([level, rig.value(FADER), rig.value("/tracks/ch1/pan")]).toEqual([
    expect.closeTo((160 * 25) / 127 - 70),
    level,
    expect.closeTo((2 * 114) / 127 - 1),
  ]);
});

test("through any changes of bank, layer or value, a parameter never moves further than its control", () => {
  const step = fc.oneof(
    { weight: 8, arbitrary: fc.record({ by: fc.integer({ min: -12, max: 12 }) }) },
    fc.record({ note: fc.constantFrom("01", "02") }),
    fc.record({ db: fc.integer({ min: -80, max: 10 }) }),
  );
  fc.assert(
    fc.property(fc.nat(127), fc.array(step, { minLength: 60, maxLength: 60 }), (start, steps) => {
      const rig = surfaceRig({ profile, tracks: channels(9) });
      const travels = () => [...rig.client.settings.values()].map(({ spec, value }) => travelOf(spec, value));
      let position = start;
      for (const { by = 0, note, db } of steps) {
        if (note) rig.press(note);
        if (db !== undefined) rig.set(FADER, db);
        rig.wait(60);
        const before = travels();
        position = Math.min(127, Math.max(0, position + by));
        turn(rig, position);
        const largest = Math.max(...travels().map((travel, index) => Math.abs(travel - before[index]) || 0));
        expect(largest * 127).toBeLessThanOrEqual(Math.abs(by) + 2);
      }
    }),
    { seed: 5, numRuns: 15 },
  );
});

test("a value outside a mapping's range moves towards it only as far as the control moves", () => {
  const limited = { ...profile, layers: {}, mappings: { knob: { to: "level", range: [-40, -10] } } };
  const rig = surfaceRig({ profile: limited, tracks: { ch1: { fader: 10 } } });
  turn(rig, ...between(100, 127));
  expect(rig.value(FADER)).toBe(10);
  turn(rig, 126);
  expect(rig.value(FADER)).toBeCloseTo(10 - 40 / 127);
  turn(rig, ...between(126, 0));
  expect(rig.value(FADER)).toBe(-10);
});

test("a motor fader does not make a value outside its range jump, and works normally once it is inside", () => {
  const rig = surfaceRig({ profile: { extends: "mackie", mappings: { fader: { to: "level", range: [-40, -10] } } } });
  rig.after("90 68 7F E0 7F 7F 00 70");
  expect(rig.value(FADER)).toBeCloseTo(-5, 1);
  rig.after("E0 00 50 00 40 90 68 00");
  expect([rig.value(FADER), rig.unit.faders[0]]).toEqual([-10, 16_383]);
  rig.after("E0 00 00");
  expect(rig.value(FADER)).toBe(-40);
});

test("an LED with another function blinks the direction for two seconds, and then returns to that function", () => {
  const rig = surfaceRig({ profile: "midimix" });
  rig.press("01");
  rig.after("", 100).take();
  const blinks = rig.after("B0 13 00", 3000).take(0x90);
  expect([blinks.filter(([, note]) => note === 1).length, rig.unit.leds[1], rig.unit.leds[3]]).toEqual([16, 1, 0]);
});

test("unplugging a surface with controls held changes nothing and releases them, and a replug repaints it", () => {
  const rig = surfaceRig({ profile: "nanokontrol2" });
  rig.after("B0 00 5F 00 50 30 7F 3C 7F");
  const requests = [...rig.requests];
  rig.unplug();
  rig.wait(5000);
  rig.plugIn();
  rig.wait(500);
  // Meanwhile the fader has gone far past the value. With shift still held, the knob would be on trim.
  rig.after("B0 00 10 00 11");
  expect([rig.requests, rig.unit.last(0xb0, 0x30)]).toEqual([requests, 0x7f]);
  rig.after("B0 10 40 10 7F");
  expect([rig.value("/tracks/ch1/pan"), rig.value("/tracks/ch1/trim")]).toEqual([1, 0]);
});

test("after a replug, a motor fader that was touched gets its position again, on the same bank", () => {
  const rig = surfaceRig();
  rig.press("2F");
  rig.after("90 68 7F E0 00 40");
  rig.unplug();
  rig.plugIn();
  rig.wait(500);
  expect([rig.unit.faders[0], rig.unit.row(0)[0], rig.unit.row(1)[0]]).toEqual([8192, "ch9", "-10.0"]);
});
