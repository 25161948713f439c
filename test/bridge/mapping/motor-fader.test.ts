import { expect, test } from "vitest";
import { channels, surfaceRig } from "../../rigs/surfaces/surface-rig.js";

const UNITY = 12_287;
const isFader = ([status]) => status >> 4 === 0xe;

test("the motors go to the show's levels, with the master on main and spare faders down", () => {
  const { unit } = surfaceRig({ tracks: { a: { fader: -10 }, b: { fader: "-inf" }, c: { fader: 10 } } });
  expect(unit.faders).toEqual([8192, 0, 16_383, UNITY, 0, 0, 0, 0, UNITY]);
  expect(unit.take().filter(isFader)).toHaveLength(9);
});

test.each([
  ["E1 00 40", -10],
  ["E1 7F 5F", 0],
  ["E1 70 7F", 10],
  ["E1 00 00", -Infinity],
])("the bytes %s set the fader to %d dB", (bytes, db) => {
  const rig = surfaceRig();
  rig.send(bytes);
  expect(rig.value("/tracks/ch2/fader")).toBeCloseTo(db, 2);
});

test("a touched fader is sent nothing, and on release it gets the current value", () => {
  const rig = surfaceRig({ engineDelayMs: 50 });
  rig.unit.take();
  rig.send("90 68 7F");
  for (const position of ["00 20", "00 30", "00 40"]) {
    rig.send(`E0 ${position}`);
    rig.wait(20);
  }
  expect(rig.unit.take(0xe0)).toEqual([]);
  // The engine's answers to the last two moves are still on their way.
  rig.send("90 68 00");
  rig.wait(1000);
  expect(rig.unit.take(0xe0)).toEqual([[0xe0, 0x00, 0x40]]);
});

test("a touched fader is not sent a change from another mapping, or a change that was already queued", () => {
  const rig = surfaceRig({ tracks: { a: {} }, port: { bytesPerSecond: 100 } });
  rig.wait(10_000);
  rig.unit.take();
  // Main is on the second strip as well as on the master fader.
  rig.send("E1 00 10 90 70 7F");
  rig.wait(1000);
  rig.set("/tracks/main/fader", 10);
  rig.wait(1000);
  expect(rig.unit.take(0xe8)).toEqual([]);
  rig.send("90 70 00");
  rig.wait(1000);
  expect(rig.unit.take(0xe8)).toEqual([[0xe8, 0x7f, 0x7f]]);
});

test.each([
  ["touched and released", "90 68 7F E0 00 40 90 68 00"],
  ["only released", "E0 00 40 80 68 00"],
  ["never touched", "E0 00 40"],
  ["put back where it was", "90 68 7F E0 00 10 E0 00 40 90 68 00"],
])("a fader that was %s has its position confirmed, once", (_, bytes) => {
  const rig = surfaceRig({ tracks: { a: { fader: -10 } } });
  rig.unit.take();
  rig.send(bytes);
  rig.wait(1000);
  expect(rig.unit.take(0xe0)).toEqual([[0xe0, 0x00, 0x40]]);
});

test("a profile can ask for each position to be echoed at once", () => {
  const rig = surfaceRig({ profile: { extends: "mackie", controls: { fader: { type: "fader", echo: "immediate" } } } });
  rig.unit.take();
  rig.send("90 68 7F E0 00 20");
  rig.wait(10);
  rig.set("/tracks/ch1/fader", 10);
  rig.wait(100);
  expect(rig.unit.take(0xe0)).toEqual([[0xe0, 0x00, 0x20]]);
});

test("after a bank change only the faders that differ move, and then they stay still", () => {
  const rig = surfaceRig({ tracks: { ...channels(16), ch10: { fader: -10 } } });
  rig.unit.take();
  rig.press("2F");
  rig.wait(200);
  expect(rig.unit.take().filter(isFader)).toEqual([[0xe1, 0x00, 0x40]]);
  rig.holdMeters(Array(17).fill({ peakDb: -20 }), 5000);
  rig.greet();
  rig.wait(200);
  expect(rig.unit.take().filter(isFader)).toEqual([]);
});

test("a fader held through a bank change keeps its track, so the new one does not jump", () => {
  const rig = surfaceRig();
  rig.send("90 68 7F");
  rig.press("2F");
  rig.send("E0 00 00");
  expect([rig.value("/tracks/ch1/fader"), rig.value("/tracks/ch9/fader")]).toEqual([-Infinity, 0]);
  rig.send("90 68 00");
  rig.wait(200);
  expect(rig.unit.faders[0]).toBe(UNITY);
});

test.each([
  ["with no touch", "E0 00 60", "E0 00 00"],
  ["with a last position after its release", "90 68 7F E0 00 60", "90 68 00 E0 00 00"],
])("a fader that is moved %s keeps its track through a bank change, until it stops", (_, before, after) => {
  const rig = surfaceRig();
  rig.send(before);
  rig.press("2F");
  rig.wait(30);
  rig.send(after);
  expect([rig.value("/tracks/ch1/fader"), rig.value("/tracks/ch9/fader")]).toEqual([-Infinity, 0]);
  rig.wait(200);
  rig.send("E0 7F 7F");
  expect([rig.unit.faders[0], rig.value("/tracks/ch9/fader")]).toEqual([UNITY, 10]);
});

test("a move while the engine is disconnected changes nothing, and the motor goes back", () => {
  const rig = surfaceRig();
  rig.unit.take();
  rig.events$.next({ type: "lost" });
  rig.send("E0 7F 7F");
  rig.wait(500);
  rig.greet();
  expect([rig.value("/tracks/ch1/fader"), rig.unit.take(0xe0)]).toEqual([0, [[0xe0, 0x7f, 0x5f]]]);
});

test("a held fader keeps its track, and is left alone, through a reload; the LCD names that track", () => {
  const rig = surfaceRig({ tracks: { ...channels(9), ch9: { fader: -30 } } });
  rig.after("90 68 7F E0 60 5D 90 2F 7F").take();
  rig.reload({ extends: "mackie", mappings: { f6: "flip" } });
  rig.after("E0 7F 7F", 500);
  expect([rig.value("/tracks/ch1/fader"), rig.value("/tracks/ch9/fader"), rig.unit.take(0xe0)]).toEqual([10, -30, []]);
  expect([rig.unit.row(0)[0], rig.unit.row(1)[0]]).toEqual(["ch1", "+10.0"]);
});

test("a fader that is touched on its way to the next bank's level must reach that level to take over", () => {
  const rig = surfaceRig({ tracks: { ...channels(9), ch9: { fader: -30 } } });
  rig.after("90 68 7F E0 60 5D 90 2F 7F 68 00", 10);
  rig.after("90 68 7F E0 61 5D 00 40");
  expect(rig.value("/tracks/ch9/fader")).toBe(-30);
  rig.after("E0 00 1F 00 00");
  expect(rig.value("/tracks/ch9/fader")).toBe(-Infinity);
});
