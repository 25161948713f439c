import { describe, expect, test } from "vitest";
import { seededRandom } from "../../rigs/audio/signals.js";
import { surfaceRig } from "../../rigs/surfaces/surface-rig.js";

const [F1, F2] = ["36", "37"];
const near = (timesMs) => timesMs.map((ms) => expect.toSatisfy((actual) => Math.abs(actual - ms) <= 6));

test("F1 taps the tempo, and its LED is on the beat from the last tap", () => {
  const rig = surfaceRig();
  expect(rig.flashesMs.slice(1, 5)).toEqual(near([500, 1000, 1500, 2000]));
  rig.wait(230);
  for (let tap = 0; tap < 4; tap++) {
    rig.press(F1);
    rig.wait(700);
  }
  const lastTapMs = rig.now() - 700;
  rig.wait(60_000);
  expect(rig.value("/tempo")).toBe(85.71);
  expect(rig.flashesMs.slice(-2)).toEqual(near([85, 86].map((beat) => lastTapMs + (beat * 60_000) / 85.71)));
  expect(
    rig.unit
      .take(0x90)
      .slice(-2)
      .map(([, , velocity]) => velocity)
      .sort(),
  ).toEqual([0, 0x7f]);
});

describe("F2", () => {
  const tracks = {
    vox: {
      inserts: [
        { type: "echo", bars: "1/8.", time: 250 },
        { type: "hostdelay", loop: [{ type: "replicator" }] },
      ],
    },
    gtr: { inserts: [{ type: "echo" }] },
    dry: {},
  };
  const SYNCS = ["vox/inserts/echo", "vox/inserts/hostdelay/loop/replicator/lines/2", "gtr/inserts/echo"];
  const stateAfter = (rig, ...notes) => {
    for (const note of notes) rig.press(note);
    rig.wait(200);
    return [...SYNCS.map((path) => Number(rig.value(`/tracks/${path}/sync`))), rig.unit.leds[0x37]];
  };

  test("switches the selected track's delays, hosted ones too, and its LED and the LCD follow", () => {
    const rig = surfaceRig({ tracks });
    expect([stateAfter(rig, "18", F2), rig.unit.row(1)[0]]).toEqual([[1, 1, 0, 0x7f], "1/8D"]);
    expect(stateAfter(rig, "19")).toEqual([1, 1, 0, 0]);
    rig.set("/tracks/gtr/inserts/echo/sync", true);
    expect(stateAfter(rig)).toEqual([1, 1, 1, 0x7f]);
    expect(stateAfter(rig, "1A", F2)).toEqual([1, 1, 1, 0]);
    expect([stateAfter(rig, "18", F2), rig.unit.row(1)[0]]).toEqual([[0, 0, 1, 0], "250ms"]);
  });

  test("with no track selected it switches them all", () => {
    expect(stateAfter(surfaceRig({ tracks }), F2)).toEqual([1, 1, 1, 0x7f]);
  });

  test("a knob on `bars` steps through the notes, and one on a readout does nothing", () => {
    const controls = { a: { type: "encoder", cc: 1 }, b: { type: "encoder", cc: 2 } };
    const mappings = { a: "/tracks/gtr/inserts/echo/bars", b: "/tracks/gtr/inserts/echo/sounding" };
    const rig = surfaceRig({ tracks, profile: { controls, mappings } });
    const turned = Array.from({ length: 4 }, () => {
      rig.send("B0 02 01 B0 01 41");
      return rig.value(mappings.a);
    });
    expect(turned).toEqual([3 / 16, 1 / 6, 1 / 8, 3 / 32]);
  });
});

describe("MIDI clock", () => {
  /** Returns every tempo that was set meanwhile. `lateMs` gives how late each tick is. */
  function play(rig, bpm, seconds, lateMs = () => 0) {
    const tempos = [];
    const watching = rig.client.changes$.subscribe(() => tempos.push(rig.client.settings.get("/tempo").value));
    const startMs = rig.now();
    for (let tick = 1; tick <= (seconds * bpm * 24) / 60; tick++) {
      rig.wait(Math.max(0, Math.round(startMs + (tick * 2500) / bpm + lateMs(tick)) - rig.now()));
      rig.send("F8");
    }
    watching.unsubscribe();
    return tempos;
  }
  const jitter = (seed, ms) => {
    const { fraction } = seededRandom(seed);
    return () => ms * (2 * fraction() - 1);
  };
  const clockRig = () => surfaceRig({ profile: "midi-clock" });

  test.each([1, 2, 3])(
    "jitter of 1 ms changes nothing, and a real tempo change is applied once and kept (seed %i)",
    (seed) => {
      const rig = clockRig();
      expect(play(rig, 120, 120, jitter(seed, 1))).toEqual([]);
      expect(play(rig, 97, 30, jitter(seed, 1))).toEqual([97]);
      rig.send("FC");
      rig.wait(10_000);
      expect([rig.value("/tempo"), play(rig, 97, 10, jitter(seed, 1)), rig.unit.messages]).toEqual([97, [], []]);
    },
  );

  test.each([40, 87.5, 121, 174, 300])("%d BPM is found within four beats", (bpm) => {
    expect(play(clockRig(), bpm, 240 / bpm, jitter(1, 1))).toEqual([expect.closeTo(bpm, 0.5)]);
  });

  test.each([
    ["5 ms of jitter", jitter(4, 5)],
    ["a host that stalls for 100 ms", (tick) => (tick % 200 === 0 ? 100 : 0)],
    ["an adapter that delivers every 16 ms", (tick) => 16 - (((tick * 2500) / 120) % 16)],
  ])("%s does not change the tempo", (_, lateMs) => {
    expect(play(clockRig(), 120, 60, lateMs)).toEqual([]);
  });

  test("an inexact first reading is corrected once", () => {
    expect(play(clockRig(), 100, 60, (tick) => -Math.min(tick, 60) / 20)).toEqual([100.2, 100]);
  });

  test("a band that speeds up slowly is followed in small steps", () => {
    const rig = clockRig();
    const tempos = Array.from({ length: 20 }, (_, step) => play(rig, 120 + step / 2, 2)).flat();
    expect(tempos).toEqual(tempos.toSorted((a, b) => a - b));
    expect(tempos.length).toBeGreaterThan(8);
    expect(tempos.at(-1)).toBeGreaterThan(128.4);
  });

  test("a burst of ticks or a clock out of range sets no tempo, and a profile can ignore the clock", () => {
    const rig = clockRig();
    rig.send("F8".repeat(500));
    expect([rig.value("/tempo"), play(rig, 20, 20), play(rig, 600, 5)]).toEqual([120, [], []]);
    expect(play(surfaceRig({ profile: { extends: "midi-clock", followClock: false } }), 100, 5)).toEqual([]);
  });

  test("F1 flashes on the clock's beats, counted from its start", () => {
    const rig = surfaceRig();
    play(rig, 100, 3.1);
    rig.send("FA");
    const startMs = rig.now() + 25;
    play(rig, 100, 2.5);
    expect(rig.flashesMs.slice(-3)).toEqual(near([2, 3, 4].map((beat) => startMs + 600 * beat)));
  });
});
