import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../engine/params/limits.js";
import { copyShow } from "../../../engine/show/data/plain-data.js";
import { toJson } from "../../../engine/util/json.js";
import { seededRandom } from "../../rigs/audio/signals.js";
import { randomEdit, tryEdit } from "../../rigs/engine/random-edits.js";
import { sessionOf } from "../../rigs/engine/test-mixer.js";

const BAND = {
  tracks: {
    kick: { name: "Kick", input: 1, fader: -6, eq: [{ freq: 60 }, { freq: 4000 }], to: ["main"] },
    out: { input: 2, to: ["main"] },
    bass: { input: 3, gate: { key: "kick" }, to: ["main"] },
    main: { output: 1 },
  },
  align: { drum: { tracks: ["kick", "out"] } },
  dcas: { d1: { name: "Drums", tracks: ["kick", "out"] } },
  scenes: [
    { name: "Loud", tracks: { kick: { fader: 0, eq: [{ freq: 90 }] }, bass: { fader: -3 } } },
    { name: "Slow", fade: "2 s", tracks: { kick: { fader: -20 }, bass: { fader: -20 } } },
    { name: "Finale" },
  ],
};

test("says what it will take back, and a redo brings back a channel with all that was set on it", () => {
  const { set, get, tree } = sessionOf(BAND);
  expect([get("/undo/name"), get("/redo/name")]).toEqual(["", ""]);
  set("/show/add", "/tracks/sax { name: Sax, input: 4, to: [main] }");
  set("/tracks/sax/trim", 12);
  set("/tracks/sax/comp/on", true);
  set("/tracks/sax/comp/ratio", 6);
  set("/dcas/d1/tracks", "kick sax out");
  const whole = copyShow(tree.show);
  expect(get("/undo/name")).toBe('adding the track "Sax"');
  set("/undo");
  expect([tree.show.tracks.has("sax"), get("/undo/name"), get("/redo/name")]).toEqual([
    false,
    "",
    'adding the track "Sax"',
  ]);
  set("/redo");
  expect(tree.show).toEqual(whole);
  expect(get("/dcas/d1/tracks")).toBe("kick sax out");
  expect(() => set("/redo")).toThrow("nothing to make again");
});

test.each([
  ["/show/add", "/dcas/d1/tracks/bass", 'adding "bass" to the DCA "Drums"'],
  ["/show/remove", "/tracks/KICK", 'removing the track "Kick"'],
  ["/show/remove", "/tracks/kick/to/main", 'removing the send from "Kick" to "main"'],
  ["/show/add", "/tracks/kick/inserts { type: gain }", 'adding an insert to "Kick"'],
  ["/show/remove", "/tracks/kick/eq/2", 'removing band 2 of "Kick"'],
  ["/show/change", "/dcas/d1/name Kit", 'changing the name of the DCA "Drums"'],
  ["/show/move", "/scenes/1 2", 'moving the scene "Loud"'],
  ["/show/change", "/cue/output 7", "changing the cue output of the show"],
  ["/scene/recall", "loud", 'the recall of "Loud"'],
  ["/scene/delete", "3", 'deleting the scene "Finale"'],
])("%s %s is named in words", (address, value, name) => {
  const { set, get } = sessionOf(BAND);
  set(address, value);
  expect(get("/undo/name")).toBe(name);
});

describe("leaves alone", () => {
  test.each([
    [
      "a track that has been made safe, and moved",
      [
        ["/tracks/kick/safe", 1],
        ["/tracks/kick/fader", -30],
      ],
      -30,
      1,
    ],
    ["a track that has been made safe, with its bands", [["/tracks/kick/safe", 1]], 0, 1],
    ["a value that has been moved since", [["/tracks/kick/fader", -30]], -30, 2],
  ])("%s", (_, moves, faderDb, bandCount) => {
    const { set, get, tree, notes } = sessionOf(BAND);
    set("/scene/recall", "Loud");
    for (const move of moves) set(...move);
    for (const [address, bassDb] of [
      ["/undo", 0],
      ["/redo", -3],
      ["/undo", 0],
    ]) {
      set(address);
      expect([get("/tracks/kick/fader"), get("/tracks/bass/fader")]).toEqual([faderDb, bassDb]);
    }
    expect(tree.show.tracks.get("kick").eq).toHaveLength(bandCount);
    expect(notes[0]).toMatch(/Left alone.*\/tracks\/kick\/fader/);
  });

  test("what the safe list holds, but not a safe track's name or patch", () => {
    const { set, get, tree } = sessionOf({ ...BAND, safe: ["/tracks/*/trim", "/tracks/kick"] });
    set("/show/edit", "/tracks/bass/trim 6\n/tracks/bass/fader -9\n/show/change /tracks/kick { name: BD, input: 9 }");
    set("/undo");
    expect(["bass/trim", "bass/fader", "kick/name"].map((key) => get(`/tracks/${key}`))).toEqual([6, 0, "Kick"]);
    expect(tree.show.tracks.get("kick").input).toEqual([1]);
  });

  test("a mute that was opened and closed again, but not one that was only sent its own value", () => {
    const { set, get } = sessionOf(BAND);
    set("/show/edit", "/tracks/kick/mute on\n/tracks/bass/mute on");
    for (const isOn of [false, true]) set("/tracks/kick/mute", isOn);
    set("/tracks/bass/mute", true);
    set("/undo");
    expect([get("/tracks/kick/mute"), get("/tracks/bass/mute")]).toEqual([true, false]);
  });

  test("a fader that was moved between an undo and its redo", () => {
    const { set, get } = sessionOf(BAND);
    set("/scene/recall", "Loud");
    set("/undo");
    set("/tracks/kick/fader", -40);
    set("/redo");
    expect([get("/tracks/kick/fader"), get("/tracks/bass/fader"), get("/scene/recall")]).toEqual([-40, -3, "Loud"]);
  });

  test("a fader that was taken out of a fade, and a fade that the step did not start", () => {
    const { set, get, tree } = sessionOf(BAND);
    set("/scene/recall", "Slow");
    for (const seconds of [0, 1]) tree.fades.advance(seconds);
    const halfway = get("/tracks/bass/fader");
    set("/show/change", "/tracks/bass/pan 1");
    set("/undo");
    expect([get("/tracks/bass/fader"), get("/tracks/bass/pan"), get("/scene/fading")]).toEqual([halfway, 0, true]);
    set("/tracks/kick/fader", -50);
    set("/undo");
    expect([get("/tracks/kick/fader"), get("/tracks/bass/fader"), get("/scene/fading")]).toEqual([-50, 0, false]);
  });
});

test("a band that is fading goes on when the band before it is removed", () => {
  const scenes = [{ name: "A", fade: "2 s", tracks: { kick: { eq: [{ freq: 60 }, { freq: 4000, gain: 12 }] } } }];
  const { set, get, tree } = sessionOf({ ...BAND, scenes });
  set("/scene/recall", "A");
  for (const seconds of [0, 1]) tree.fades.advance(seconds);
  set("/show/remove", "/tracks/kick/eq/1");
  expect(get("/tracks/kick/eq/1/gain")).toBeCloseTo(6);
  tree.fades.advance(2);
  expect([get("/tracks/kick/eq/1/freq"), get("/tracks/kick/eq/1/gain")]).toEqual([4000, 12]);
});

test.each([
  ["a move", "/show/move /tracks/kick/eq/1 2"],
  ["an exchange of the other band", "/show/remove /tracks/kick/eq/1\n/show/add /tracks/kick/eq { freq: 9000 }"],
])("a band keeps the gain that it was given after %s, when that is undone", (_, lines) => {
  const { set, tree } = sessionOf(BAND);
  set("/show/edit", lines);
  set("/tracks/kick/eq/1/gain", -9);
  set("/undo");
  expect(tree.show.tracks.get("kick").eq).toMatchObject([
    { freq: 60, gain: 0 },
    { freq: 4000, gain: -9 },
  ]);
});

test.each([
  ["/show/move /tracks/a/eq/1 2", "eq/2/gain"],
  ["/show/add /tracks/a/eq/1 {}\n/tracks/a/eq/1/gain 2", "eq/2/gain"],
  ["/show/change /tracks/a/inserts/comp/key b", "inserts/comp/makeup"],
  ["/show/add /tracks/a/inserts/eq/bands/1 { freq: 500 }", "inserts/eq/bands/2/gain"],
])("a fade goes on after %j", (lines, fading) => {
  const mixWith = (gain) => ({
    eq: [{ freq: 60, gain }, { freq: 4000 }],
    inserts: [
      { type: "comp", makeup: gain },
      { type: "eq", bands: [{ freq: 60, gain }] },
    ],
  });
  const scenes = [{ name: "A", fade: "2 s", tracks: { a: mixWith(12) } }];
  const { set, get, tree } = sessionOf({ tracks: { a: { output: 1, ...mixWith(0) }, b: { input: 1 } }, scenes });
  set("/scene/recall", "A");
  for (const seconds of [0, 1]) tree.fades.advance(seconds);
  set("/show/edit", lines);
  expect(get(`/tracks/a/${fading}`)).toBeCloseTo(6);
  tree.fades.advance(2);
  expect(get(`/tracks/a/${fading}`)).toBe(12);
});

test("goes back through the whole depth, and a new edit ends what can be redone", () => {
  const { set, get } = sessionOf(BAND);
  expect(LIMITS.undoSteps).toBeGreaterThanOrEqual(200);
  for (let step = 0; step <= LIMITS.undoSteps; step++) set("/show/change", `/name Night ${step}`);
  for (let step = 0; step < LIMITS.undoSteps; step++) set("/undo");
  expect([get("/name"), get("/undo/name")]).toEqual(["Night 0", ""]);
  set("/redo");
  set("/show/change", "/name Matinee");
  expect(get("/redo/name")).toBe("");
});

test.each([1, 2, 3, 4])(
  "after random edits (seed %i) each undo gives the show before, and each redo the one after",
  (seed) => {
    const random = seededRandom(seed);
    const { set, get, tree } = sessionOf({ tracks: { a: { input: 1, to: ["main"] }, main: { output: 1 } } });
    const snapshot = () => JSON.parse(tree.fades.withEndValues(() => toJson(tree.show)));
    const shows = [snapshot()];
    while (shows.length < 120) {
      const [edit, revision] = [randomEdit(random), get("/show/revision")];
      if (!/^\/(show|scene)\//.test(edit[0]) || /safe/.test(edit[1])) continue;
      tryEdit(tree, edit);
      if (get("/show/revision") > revision) shows.push(snapshot());
      else expect(snapshot()).toEqual(shows.at(-1));
    }
    for (const show of shows.toReversed().slice(1)) {
      set("/undo");
      expect(snapshot(), get("/redo/name")).toEqual(show);
    }
    for (const show of shows.slice(1)) {
      set("/redo");
      expect(snapshot(), get("/undo/name")).toEqual(show);
    }
  },
);

describe("a confirmation", () => {
  test.each([
    ["/undo", ["/scene/store", "Encore"]],
    ["/undo", ["/undo"]],
    ["/scene/store Finale", ["/show/change", "/scenes/3/name Encore"]],
    ["/scene/store Finale", ["/scene/store", "finale"]],
    ["/scene/store Finale", ["/show/edit", "/show/remove /scenes/3\n/show/change /scenes/1/name Finale"]],
    ["/scene/store Encore", ["/scene/store", "Encore"]],
    ["/scene/recall Loud", ["/scene/store", "Loud"]],
    ["/show/remove /scenes/2", ["/show/move", "/scenes/1 3"]],
    ["/show/remove /tracks/kick/eq/1", ["/show/move", "/tracks/kick/eq/1 2"]],
    ["/show/remove /tracks/bass", ["/dcas/d1/tracks", "bass"]],
  ])("of %s does nothing after %j", (question, meanwhile) => {
    const { set, get, tree } = sessionOf(BAND);
    set("/show/change", "/tempo 100");
    const revision = get("/show/revision");
    set(...meanwhile);
    const show = copyShow(tree.show);
    expect(() => set("/show/confirm", `${revision} ${question}`)).toThrow("nothing was done");
    expect(tree.show).toEqual(show);
  });

  test("does not overwrite a scene that has been stored since, and then given a fade", () => {
    const { set, get } = sessionOf(BAND);
    const revision = get("/show/revision");
    set("/scene/store", "Finale");
    set("/scene/fade", 500);
    expect(() => set("/show/confirm", `${revision} /scene/store Finale`)).toThrow("nothing was done");
  });

  test("goes ahead when only something else has changed", () => {
    const { set, get } = sessionOf(BAND);
    const revision = get("/show/revision");
    set("/tracks/bass/fader", -12);
    set("/scene/store", "Encore");
    set("/show/confirm", `${revision} /scene/store Finale`);
    expect(get("/undo/name")).toBe('storing the scene "Finale"');
    const later = get("/show/revision");
    set("/tracks/bass/name", "Upright");
    set("/show/confirm", `${later} /undo`);
    expect(get("/undo/name")).toBe('storing the scene "Encore"');
  });
});
