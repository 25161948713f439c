import { describe, expect, test } from "vitest";
import { MAX_MEMORY_PAGES } from "../../../engine/dsp/memory/records.js";
import { showText } from "../../../engine/storage/file/rewrite.js";
import {
  between,
  clickDb,
  constant,
  difference,
  gain,
  impulse,
  joined,
  noise,
  peakDb,
  seededRandom,
  tone,
} from "../../rigs/audio/signals.js";
import { FUSE } from "../../rigs/engine/custom-plugins.js";
import { randomEdit, tryEdit } from "../../rigs/engine/random-edits.js";
import {
  latent,
  mix,
  nullingPaths,
  oneTrack,
  parallelPaths,
  showOf,
  TestMixer,
  through,
  treeOf,
  valueIn,
} from "../../rigs/engine/test-mixer.js";
import { scratchHome } from "../../rigs/files.js";
import { describeWith } from "../../rigs/runner/requirements.js";

const BUSY = {
  hpf: {},
  gate: { threshold: -30 },
  eq: [{ gain: 6, q: 8 }],
  comp: {},
  delay: 7,
  inserts: [{ type: "reverb" }],
};

test("a track that is not edited keeps every sample, even if it moves to another lane group during a ramp", () => {
  const show = { tracks: { x: { input: 2 }, a: { input: 1, ...BUSY, to: ["main"] }, main: { comp: {}, output: 1 } } };
  const inputs = [noise(1, -12, 0.8), noise(2, -12, 0.8)];
  const moves = [0.095, 0.195, 0.295].map((seconds, n) => [seconds, "/tracks/a/fader", -3 * n - 1]);
  const edits = [
    [0.1, "/show/add", "/tracks/wide { input: [1, 2], output: [2, 3] }"],
    [0.2, "/show/add", "/tracks/x/to/a -inf"],
    [0.3, "/show/add", "/tracks/wide/to/main -inf"],
    [0.4, "/show/remove", "/tracks/x"],
    [0.5, "/show/add", "/tracks/a/to/wide { tap: pre, on: false }"],
    [0.6, "/undo", 1],
    [0.7, "/show/remove", "/tracks/wide"],
  ];
  const events = [...moves, ...edits].sort(([a], [b]) => a - b);
  expect(peakDb(difference(mix(show, inputs, { events })[0], mix(show, inputs, { events: moves })[0]))).toBe(-Infinity);
});

test.each([1, 2, 3, 4, 5, 6])("random edits (seed %i) never click, and end in the sound of a fresh start", (seed) => {
  const random = seededRandom(seed);
  const running = new TestMixer(
    { tracks: { a: { input: 1, to: ["main"] }, main: { output: [1, 2], fader: -6 }, spare: { output: 3 } } },
    2,
    { block: 96 },
  );
  // Whole cycles, so that the pieces join.
  const sound = (seconds) => [tone(200, -18, seconds), tone(100, -18, seconds)];
  running.run(sound(0.1));
  const pieces = [];
  let taken = 0;
  for (let count = 0; count < 250; count++) {
    if (!tryEdit(running.mixer.tree, randomEdit(random))) continue;
    taken += 1;
    pieces.push(running.run(sound(random.pick([0.01, 0.01, 0.06]))));
  }
  pieces.push(running.run(sound(1)));
  expect(taken).toBeGreaterThan(30);
  const fresh = mix(showText(running.mixer.tree.show, ""), sound(1));
  for (const [side, output] of fresh.entries()) {
    expect(clickDb(joined(...pieces.map((piece) => piece[side])))).toBeLessThan(-52);
    expect(peakDb(between(difference(pieces.at(-1)[side], output), 0.9))).toBeLessThan(-80);
  }
  expect(running.mixer.faults.takeNew()).toEqual([]);
});

describe("/show/move", () => {
  test("reorders tracks with no change in the sound", () => {
    const [show, inputs] = [parallelPaths({ type: "limiter" }), [noise(1, -12, 0.3)]];
    const events = [[0.1, "/show/move", "/tracks/main 1"]];
    expect(mix(show, inputs, { events })).toEqual(mix(show, inputs));
  });

  test("reorders inserts, so that a gain now comes after the limiter", () => {
    const inserts = [
      { type: "gain", gain: 12 },
      { type: "limiter", ceiling: -12 },
    ];
    const out = through({ inserts }, tone(1000, -18, 0.6), {
      events: [[0.2, "/show/move", "/tracks/a/inserts/gain 2"]],
    });
    expect([between(out, 0.1, 0.2), between(out, 0.5)].map((part) => Math.round(peakDb(part)))).toEqual([-12, -6]);
  });

  test.each([
    ["/tracks/a 0", /from 1 to 1/],
    ["/tracks/a 1.5", /from 1 to 1/],
    ["/tracks/a", /from 1 to 1/],
    ["/tracks/a length", /from 1 to 1/],
    ["/tracks/b 1", /"b"/],
    ["/tracks/a/fader 1", /not in a list/],
  ])("refuses %s", (text, reason) => {
    expect(() => treeOf(oneTrack()).set("/show/move", text)).toThrow(reason);
  });
});

test("the direction of a send can be reversed in one block", () => {
  const running = new TestMixer({ tracks: { a: { input: 1, output: 1, to: ["b"] }, b: { input: 1, output: 2 } } });
  const events = [
    [0.1, "/show/remove", "/tracks/a/to/b"],
    [0.1, "/show/add", "/tracks/b/to/a"],
  ];
  expect(running.run([constant(0.25, 0.3)], events).map((output) => output.at(-1))).toEqual([0.5, 0.25]);
  for (const output of running.run(
    [tone(200, -18, 0.5)],
    [
      [0.1, "/undo", 1],
      [0.1, "/undo", 1],
    ],
  )) {
    expect(clickDb(between(output, 0.05))).toBeLessThan(-52);
  }
});

test("compensation follows an insert that is added and removed", () => {
  const events = [
    [0.1, "/show/add", "/tracks/bus/inserts { type: latency, samples: 500 }"],
    [0.4, "/show/remove", "/tracks/bus/inserts/latency"],
  ];
  const [out] = mix(nullingPaths({ type: "limiter" }), [noise(1, -12, 0.7)], { events });
  expect([peakDb(between(out, 0.2, 0.4)), peakDb(between(out, 0.5))]).toEqual([-Infinity, -Infinity]);
});

test("a delay keeps its repeats while inserts are added and removed beside it and inside it", () => {
  const inserts = [{ type: "hostdelay", time: 100, feedback: 0.5, loop: [{ type: "gain" }] }];
  const events = [
    [0.02, "/show/add", "/tracks/a/inserts/1 { type: gain }"],
    [0.12, "/show/add", "/tracks/a/inserts/hostdelay/path { type: gain }"],
    [0.22, "/show/remove", "/tracks/a/inserts/hostdelay/loop/gain"],
  ];
  expect(through({ inserts }, impulse(0.5), { events })).toEqual(through({ inserts }, impulse(0.5)));
});

test("a notch keeps its depth while the band before it is removed and restored", () => {
  const eq = [
    { freq: 8000, gain: 1 },
    { freq: 1000, gain: -18, q: 4 },
  ];
  const out = through({ eq }, tone(1000, -12, 0.6), {
    events: [
      [0.2, "/show/remove", "/tracks/a/eq/1"],
      [0.4, "/undo", 1],
    ],
  });
  expect(peakDb(between(out, 0.1))).toBeCloseTo(-30, 0);
});

test("the memory of a removed track is used again", () => {
  const running = new TestMixer(oneTrack());
  const topAfter = (rounds) => {
    for (let round = 0; round < rounds; round++) {
      running.run(
        [constant(0, 0.1)],
        [
          [0, "/show/add", "/tracks/b { delay: 500, inserts: [{ type: reverb }], to: [a] }"],
          [0.01, "/undo", 1],
        ],
      );
    }
    return running.mixer.heap.allocate(1 << 20);
  };
  const before = topAfter(5);
  expect(topAfter(40) - before).toBeLessThan(1.1 * (1 << 20));
});

test("an edit that runs out of memory is undone, and the audio continues", () => {
  const running = new TestMixer(oneTrack());
  const { heap, tree } = running.mixer;
  heap.extend(MAX_MEMORY_PAGES * 65_536 - heap.extend(0) - (1 << 20));
  tree.set("/show/add", "/tracks/b { input: 1, output: 1, inserts: [{ type: latency, samples: 400000 }] }");
  expect(() => running.mixer.commit()).toThrow("limit of 2 GB");
  expect([running.run([constant(0.5, 0.2)])[0], tree.show]).toEqual([constant(0.5, 0.2), showOf(oneTrack())]);
});

const LONG = "/tracks/a/inserts/latency/samples";

test.each([
  ["a value", [LONG, 400_000]],
  ["a recall", ["/scene/recall", "Long"]],
  ["an edit of a safe track", ["/show/edit", `${LONG} 400000\n/tracks/a/safe on`]],
  ["a value in an edit", ["/show/edit", `${LONG} 400000`]],
  [
    "an edit with another after it",
    ["/show/add", "/tracks/a/inserts { type: latency, id: b, samples: 400000 }"],
    ["/show/change", "/tempo 90"],
  ],
])("%s that runs out of memory is taken back", (_, ...steps) => {
  const scenes = [{ name: "Long", tracks: { a: { inserts: [latent(400_000)] } } }];
  const show = { ...oneTrack({ inserts: [latent(0)] }), scenes };
  const running = new TestMixer(show);
  const { mixer } = running;
  mixer.heap.extend(MAX_MEMORY_PAGES * 65_536 - mixer.heap.extend(0) - (1 << 20));
  for (const step of steps) mixer.set(...step);
  expect(() => mixer.commit()).toThrow("limit of 2 GB");
  expect([running.run([constant(0.5, 0.2)])[0].at(-1), mixer.tree.show]).toEqual([0.5, showOf(show)]);
});

test("an undo that runs out of memory is made again, and the step before it stays", () => {
  const large = { input: 1, inserts: [latent(400_000)] };
  const running = new TestMixer({ tracks: { ...oneTrack().tracks, large } });
  const { heap, tree } = running.mixer;
  tree.set("/show/change", "/tempo 90");
  tree.set("/show/remove", "/tracks/large");
  running.mixer.commit();
  heap.extend(MAX_MEMORY_PAGES * 65_536 - heap.extend(0) - (1 << 20));
  tree.set("/undo", true);
  expect(() => running.mixer.commit()).toThrow("limit of 2 GB");
  expect([running.run([constant(0.5, 0.2)])[0], tree.show]).toEqual([
    constant(0.5, 0.2),
    showOf({ ...oneTrack(), tempo: 90 }),
  ]);
});

const levelAfterAdding = (insert) =>
  through({}, constant(0.5, 0.2), { events: [[0.05, "/show/add", `/tracks/a/inserts ${insert}`]] }).at(-1);

test("a plug-in of the user's own can be added", () => {
  scratchHome()("plugins/fuse.cjs", FUSE);
  expect(levelAfterAdding("{ type: custom, plugin: fuse }")).toBe(0.25);
});

describeWith(["swh"], "a LADSPA plug-in", () => {
  test("can be added", () => {
    expect(levelAfterAdding("{ type: ladspa, plugin: amp, controls: { Amps gain (dB): -12 } }")).toBeCloseTo(
      0.5 * gain(-12),
      4,
    );
  });
});

describe("an edit", () => {
  const SHOW = {
    tracks: {
      a: { input: 1, inserts: [latent(400_000)], to: ["main"] },
      b: { input: 2, comp: { key: "a" } },
      main: { output: 1 },
    },
    align: { pair: { tracks: ["a", "b"] } },
    dcas: { all: { tracks: ["a", "b"] } },
  };

  test.each([
    ["/show/add", "/tracks/main/to/a", "routing loop"],
    ["/show/add", "/tracks/a", 'there is a "a" already'],
    ["/show/add", "/tracks/../x", 'there is no ".."'],
    ["/show/add", "/tracks/c! {}", "an id holds only"],
    ["/show/add", "/tracks/c { to: [mian] }", 'Did you mean "main"'],
    ["/show/add", "/tracks/c { fadr: 1 }", 'tracks.c.fadr: unknown key "fadr". Did you mean "fader"'],
    ["/show/add", "/tracks/c { input: 1", "cannot be read"],
    ["/show/add", "/tracks/main/inserts { type: latency, samples: 400000 }", "limit of 10 s"],
    ["/show/add", "/tracks/a/inserts { type: latency }", "Give one an id"],
    ["/show/change", "/tracks/a/fader 11", "outside the range"],
    ["/show/change", "/tracks/a/fader/x 1", 'nothing inside "fader"'],
    ["/show/change", "/tracks/typo { fader: 1 }", 'there is no "typo"'],
    ["/show/change", "/tracks/a/to/b -3", 'there is no "b"'],
    ["/show/change", "/track/a 1", 'Did you mean "tracks"'],
    ["/show/remove", "/tracks", "at least one track"],
    ["/show/remove", "/tracks/a/eq/1", 'there is no "1"'],
    ["/undo", 1, "no recall or edit"],
  ])("%s %s is refused, and changes nothing", (address, value, message) => {
    const tree = treeOf(SHOW);
    const { inserts } = tree.show.tracks.get("a");
    const [insert] = inserts;
    expect(() => tree.set(address, value)).toThrow(message);
    expect([tree.show, tree.revision, inserts[0] === insert]).toEqual([showOf(SHOW), 0, true]);
  });

  test("that removes a track removes the references to it, and undo restores them but keeps later moves", () => {
    const tree = treeOf(SHOW);
    tree.set("/show/remove", "/tracks/A");
    const rest = { tracks: { b: { input: 2, comp: {} }, main: { output: 1 } }, dcas: { all: { tracks: ["b"] } } };
    expect(tree.show).toEqual(showOf(rest));
    tree.set("/tracks/b/fader", -7);
    tree.set("/undo", 1);
    expect([[...tree.show.tracks.keys()], valueIn(tree, "/tracks/b/fader")]).toEqual([["a", "b", "main"], -7]);
    tree.set("/tracks/b/fader", 0);
    expect(tree.show).toEqual(showOf(SHOW));
  });
});

test("a fader is heard ahead of a recall that has yet to be committed", () => {
  const tracks = { a: { input: 1, output: 1 }, b: { input: 1, output: 2 } };
  const running = new TestMixer({ tracks, scenes: [{ name: "Out", tracks: { b: { mute: true } } }] });
  const { mixer } = running;
  const levelsDb = () => {
    running.input.fill(0.5);
    for (let block = 0; block < 30; block++) running.process(64);
    return [0, 1].map((side) => Math.round(20 * Math.log10(2 * running.output[side])));
  };
  mixer.set("/scene/recall", "Out");
  mixer.commitAhead(() => mixer.set("/tracks/a/fader", -12));
  expect(levelsDb()).toEqual([-12, 0]);
  mixer.commit();
  expect(levelsDb()).toEqual([-12, -Infinity]);
});
