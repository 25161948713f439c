import { describe, expect, test } from "vitest";
import { sceneWarnings } from "../../../engine/session/scene-actions.js";
import { mixOf, unpackScene } from "../../../engine/show/schema/scenes.js";
import { between, clickDb, constant, db, frames, hits, peakDb, tone } from "../../rigs/audio/signals.js";
import { mix, oneTrack, sessionOf, showOf, TestMixer } from "../../rigs/engine/test-mixer.js";

const SHOW = {
  tracks: {
    vox: {
      input: 1,
      eq: [{ gain: 3 }],
      inserts: [{ type: "hostdelay", loop: [{ type: "gain" }] }],
      to: { main: 0, wedge: -6 },
    },
    bass: { input: 2, to: ["main"] },
    wedge: { output: 3 },
    main: { output: [1, 2] },
  },
  dcas: { band: { tracks: ["bass"] } },
  muteGroups: { mics: { tracks: ["vox"] } },
};

const MOVES = {
  "/tempo": 90,
  "/tracks/vox/fader": -10,
  "/tracks/vox/eq/1/gain": -4,
  "/tracks/vox/comp/on": true,
  "/tracks/vox/to/wedge/level": -20,
  "/tracks/vox/inserts/hostdelay/loop/gain/gain": -9,
  "/tracks/bass/fader": -Infinity,
  "/tracks/bass/mute": true,
  "/dcas/band/fader": -5,
  "/muteGroups/mics/on": true,
};

/** Returns the moves that are still in effect after an earlier scene is recalled. */
function survivors(...preparations) {
  const { set, get } = sessionOf(SHOW);
  set("/scene/store", "Start");
  for (const step of [...Object.entries(MOVES), ...preparations]) set(...step);
  set("/scene/recall", "start");
  return Object.keys(MOVES).filter((address) => get(address) === MOVES[address]);
}

test("a recall restores every value, hosted ones included, and undo reverses it", () => {
  expect(survivors()).toEqual([]);
  const { set, get } = sessionOf(SHOW);
  set("/scene/store", "Start");
  for (const move of Object.entries(MOVES)) set(...move);
  set("/scene/store", "Moved");
  set("/scene/previous");
  set("/tracks/wedge/fader", -2);
  set("/undo");
  expect([...Object.keys(MOVES), "/tracks/wedge/fader", "/scene/recall"].map(get)).toEqual([
    ...Object.values(MOVES),
    -2,
    "Moved",
  ]);
});

test("a scope limits a recall, and no recall changes a safe track or parameter", () => {
  const having = (pattern) => Object.keys(MOVES).filter((address) => pattern.test(address));
  expect(survivors(["/tracks/bass/safe"])).toEqual(having(/bass/));
  expect(survivors(["/show/add", "/safe /tracks/*/to/Wedge"], ["/show/add", "/safe /tempo"])).toEqual(
    having(/wedge|tempo/),
  );
  expect(survivors(["/scene/scope", "/tracks/vox, /tracks/*/mute"], ["/show/add", "/safe /tracks/vox/eq"])).toEqual(
    having(/tempo|eq|bass.fader|dcas|muteGroups/),
  );
});

test("a recall restores EQ bands and hosted inserts, but adds or removes no track, send or track insert", () => {
  const { tree, set } = sessionOf(SHOW);
  set("/scene/store", "Start");
  set("/tracks/vox/inserts/hostdelay/preset", "ducking");
  set("/show/add", "/tracks/vox/eq { freq: 200 }");
  set("/show/add", "/tracks/main/inserts { type: limiter }");
  set("/show/remove", "/tracks/wedge");
  set("/scene/recall", "Start");
  const { wedge: _, ...tracks } = structuredClone(SHOW.tracks);
  tracks.vox.to = ["main"];
  tracks.main.inserts = [{ type: "limiter" }];
  expect(tree.show.tracks).toEqual(showOf({ tracks }).tracks);
  expect(sceneWarnings(tree)).toEqual(['a scene names "/tracks/wedge", which the show does not have.']);
});

test("a scene is recalled by next, previous, number or program", () => {
  const { set, get } = sessionOf({ ...SHOW, scenes: [{ name: "One" }, { name: "7" }, { name: "Three" }] });
  const after = (...step) => set(...step) && get("/scene/recall");
  expect([after("/scene/next"), after("/scene/next"), after("/scene/previous"), after("/scene/next", 0)]).toEqual([
    "One",
    "7",
    "One",
    "One",
  ]);
  expect(() => set("/scene/previous")).toThrow("no previous scene");
  expect([after("/scene/recall", 7), after("/scene/recall", 3), after("/scene/program", 1)]).toEqual([
    "7",
    "Three",
    "One",
  ]);
  set("/show/change", "/scenes/3/program 20");
  expect(after("/scene/program", 20)).toBe("Three");
  expect(() => set("/scene/program", 1)).toThrow("no scene has program 1");
  expect(() => set("/scene/recall", "Tree")).toThrow('Did you mean "Three"');
  expect([after("/scene/new"), get("/scene/count"), after("/scene/delete", "Scene 4")]).toEqual(["Scene 4", 4, ""]);
});

test("storing over a scene keeps its place, fade and scope, and can be undone", () => {
  const { tree, set } = sessionOf({
    ...SHOW,
    scenes: [{ name: "One", fade: "2 s", scope: "/tempo", tempo: 60 }, { name: "Two" }],
  });
  set("/scene/store", "ONE");
  expect(tree.show.scenes.map(unpackScene)).toMatchObject([
    { name: "One", fade: 2000, scope: ["/tempo"], tempo: 120 },
    { name: "Two" },
  ]);
  set("/undo");
  expect(mixOf(tree.show.scenes[0]).tempo).toBe(60);
});

test.each([
  [[{ name: "a" }, { name: "A" }], 'two scenes are named "A"'],
  [
    [
      { name: "a", program: 1 },
      { name: "b", program: 1 },
    ],
    'program 1 belongs to "a"',
  ],
  [[{ name: "a", tracks: { vox: { fader: 40 } } }], "scenes.1.tracks.vox.fader: 40 dB is outside"],
  [[{ name: "a", tracks: { vox: { input: 2 } } }], 'unknown key "input"'],
  [[{ name: "a", scope: ["vox"] }], "write an address"],
])("scenes %j are refused", (scenes, message) => expect(() => showOf({ ...SHOW, scenes })).toThrow(message));

test("a recall lands in one block, and without a click", () => {
  const tracks = Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [`t${n}`, { input: 1, fader: "-inf", output: n + 1 }]),
  );
  const up = Object.fromEntries(
    Object.keys(tracks).map((id) => [id, { fader: 0, eq: [{ freq: 200, gain: 4 }], comp: { on: true } }]),
  );
  const show = { tracks, scenes: [{ name: "Up", tracks: up }] };
  const events = [[0.1, "/scene/recall", "Up"]];
  expect(new Set(mix(show, [constant(0.1, 0.12)], { events }).map((output) => hits(output)[0][0]))).toEqual(
    new Set([frames(0.1)]),
  );
  expect(clickDb(mix(show, [tone(200, -12, 0.3)], { events })[39])).toBeLessThan(-52);
});

test.each([
  ["a trim and its fader", { a: { trim: 40, fader: -40 } }],
  ["gains on either side of a latency", { a: { trim: -20, fader: 10 } }, [{ type: "latency", samples: 4000 }]],
  ["a send and its mix", { a: { to: { main: -30 } }, main: { fader: 0 } }],
])("%s that move in opposite directions cause no swell, in a recall or its undo", (_, tracks, inserts = []) => {
  const main = { output: 1, fader: tracks.main ? -30 : 0 };
  const show = {
    tracks: { a: { input: 1, inserts, fader: inserts.length * -10, to: ["main"] }, main },
    scenes: [{ name: "Staged", tracks }],
  };
  const [out] = mix(show, [constant(0.001, 1)], {
    events: [
      [0.1, "/scene/next", 1],
      [0.5, "/undo", 1],
    ],
  });
  const steady = out[frames(0.09)];
  expect(peakDb(out) - db(steady)).toBeLessThan(3);
  expect([out[frames(0.4)], out.at(-1)]).toEqual([expect.closeTo(steady, 8), steady]);
});

describe("a fade", () => {
  const fading = (from, to, ...events) => {
    const running = new TestMixer({ ...oneTrack(from), scenes: [{ name: "Next", fade: 1000, tracks: { a: to } }] });
    const [out] = running.run([constant(0.25, 1.6)], [[0.1, "/scene/next", 1], ...events]);
    return { out, dbAt: (seconds) => db(out[frames(seconds)] / 0.25), track: running.mixer.tree.show.tracks.get("a") };
  };

  test("moves a fader evenly along its travel, and arrives exactly", () => {
    // By the X32 law 0, -10 and -30 dB lie at 3/4, 1/2 and 1/4 of the travel. The ramp lags by up to 20 ms.
    const { out, dbAt, track } = fading({ fader: 0 }, { fader: -30 });
    expect([dbAt(0.1), dbAt(0.62), dbAt(1.15), track.fader]).toEqual([
      0,
      expect.closeTo(-10, 0),
      expect.closeTo(-30, 4),
      -30,
    ]);
    expect(clickDb(out)).toBeLessThan(-80);
  });

  test("goes down into a mute, and comes out of one from silence, whatever the fader does", () => {
    for (const to of [{ mute: true }, { mute: true, fader: 10 }]) {
      const { out, dbAt } = fading({}, to);
      expect([peakDb(out), dbAt(0.45), dbAt(1) < -45, dbAt(1.2)]).toEqual([
        db(0.25),
        expect.closeTo(-10, 0),
        true,
        -Infinity,
      ]);
    }
    const { out, dbAt } = fading({ fader: 10, mute: true }, { fader: -20, mute: false });
    expect([peakDb(out) - db(0.25), dbAt(0.78)]).toEqual([expect.closeTo(-20, 3), expect.closeTo(-30, 0)]);
  });

  test("applies to mute groups and send switches on every tap, and a track muted in both scenes stays silent", () => {
    const show = {
      tracks: {
        a: { input: 1, to: { x: { tap: "pre" } } },
        b: { input: 1, output: 2 },
        c: { input: 1, to: { y: { on: false } } },
        x: { output: 1 },
        y: { output: 3 },
      },
      muteGroups: { g: { tracks: ["a", "b"], on: true } },
      scenes: [
        {
          name: "Next",
          fade: 1000,
          muteGroups: { g: { on: false } },
          tracks: { b: { mute: true }, c: { to: { y: { on: true } } } },
        },
      ],
    };
    const [a, b, c] = mix(show, [constant(1, 1.2)], { events: [[0.1, "/scene/next", 1]] });
    expect([db(a[frames(0.78)]), peakDb(b), c]).toEqual([expect.closeTo(-10, 0), -Infinity, a]);
  });

  test("does not pass through values that were not being heard", () => {
    const { out } = fading({ comp: { on: false, threshold: 0, makeup: 18 } }, { comp: { on: true, makeup: 0 } });
    expect(peakDb(out)).toBeCloseTo(db(0.25), 1);
  });

  test("is ended by a manual change, by undo and by the next recall", () => {
    expect(fading({}, { fader: -30 }, [0.5, "/tracks/a/fader", -1]).track.fader).toBe(-1);
    expect(fading({}, { mute: true }, [0.2, "/tracks/a/mute", 1]).dbAt(0.23)).toBe(-Infinity);
    const open = ["/show/add", "/scenes { name: Open, tracks: { a: { mute: false } } }"];
    for (const changes of [[["/undo", 1]], [["/tracks/a/mute", 0]], [open, ["/scene/recall", "Open"]]]) {
      const { out } = fading({}, { fader: 0, mute: true }, ...changes.map((change) => [0.5, ...change]));
      expect(between(out, 0.55).every((sample) => sample === 0.25)).toBe(true);
    }
  });

  test("that is still running is stored, and restored by undo, with its final values", () => {
    const { track } = fading(
      {},
      { fader: -30 },
      [0.5, "/scene/store", "Half"],
      [0.6, "/tracks/a/fader", 0],
      [0.7, "/scene/recall", "Half"],
    );
    expect(track.fader).toBe(-30);
    const other = [0.5, "/show/add", "/scenes { name: Loud, tracks: { a: { fader: 5 } } }"];
    expect(fading({}, { fader: -30 }, other, [0.6, "/scene/recall", "Loud"], [0.7, "/undo", 1]).track.fader).toBe(-30);
  });
});

test("the scene list keeps its position after a rename or delete, and a repeated recall adds no undo step", () => {
  const { set, get } = sessionOf({
    ...SHOW,
    scenes: ["A", "B", "C", "D"].map((name, index) => ({ name, tempo: 60 + index })),
  });
  const after = (...steps) => steps.map((step) => set(...step)) && get("/scene/recall");
  expect(after(["/scene/recall", "B"], ["/show/change", '/scenes/b/name "Song #2"'])).toBe("Song #2");
  expect(() => set("/show/change", "/scenes/2/name Song #3")).toThrow("Put it in quotes");
  expect([after(["/scene/delete", 2]), after(["/scene/next"])]).toEqual(["", "C"]);
  expect(after(["/scene/recall", "D"], ["/scene/recall", "D"], ["/undo"])).toBe("C");
});

test("a large fade is moved in parts, and each value still follows it to its end", () => {
  const ids = Array.from({ length: 10 }, (_, index) => `t${index}`);
  const tracksAt = (pan) => Object.fromEntries(ids.map((id) => [id, { pan }]));
  const { set, get, tree } = sessionOf({
    tracks: tracksAt(0),
    scenes: [{ name: "A", fade: "2 s", tracks: tracksAt(1) }],
  });
  set("/scene/recall", "A");
  for (const seconds of [0, 1, 2]) {
    const counts = [];
    do counts.push(tree.fades.advance(seconds + counts.length / 1000, 4).length);
    while (tree.fades.isMidStep);
    expect([counts, ids.map((id) => get(`/tracks/${id}/pan`))]).toEqual([[4, 4, 2], ids.map(() => seconds / 2)]);
  }
  expect(get("/scene/fading")).toBe(false);
});
