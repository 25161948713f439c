import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { LIMITS } from "../../../engine/params/limits.js";
import { ShowFeed } from "../../../engine/server/show-feed.js";
import { copyShow, originIndexes } from "../../../engine/show/data/plain-data.js";
import { constant, db } from "../../rigs/audio/signals.js";
import { controlRig } from "../../rigs/engine/control-server.js";
import { referenceRig } from "../../rigs/engine/shows.js";
import { latent, mix, sessionOf } from "../../rigs/engine/test-mixer.js";
import { until } from "../../rigs/wait.js";

const range = (count) => [...Array(count).keys()];
const CAST = {
  tracks: {
    r1: { input: 1, to: ["main"] },
    r2: { input: 2, inserts: [latent(10)], to: ["main"] },
    main: { output: 1 },
  },
  dcas: { d1: { fader: -20 }, d2: {} },
  cue: { output: 2 },
};

const theatre = (channels) => ({
  ...referenceRig(channels),
  dcas: Object.fromEntries(range(8).map((index) => [`d${index}`, {}])),
});

const CUE = [
  ...range(24).map((index) => ["/show/add", `/dcas/d${index % 8}/tracks/ch${index + 1}`]),
  ...range(8).map((index) => ["/show/change", `/dcas/d${index}/name Role ${index}`]),
  ...range(8).map((index) => ["/show/change", `/dcas/d${index}/color red`]),
];

describe("a theatre cue", () => {
  test("as separate messages lists nothing again, sends only its values, and leaves the undo list", () => {
    const { set, get, tree } = sessionOf(theatre(24));
    set("/scene/store", "Before");
    const feed = new ShowFeed(tree);
    const [unsent, parameters] = [feed.follow(), [...tree.parameters.values()]];
    for (const message of CUE) set(...message);
    const { edit, values } = unsent.take(feed);
    expect([edit, values.length, tree.revision]).toEqual([undefined, 24, 0]);
    expect(Object.fromEntries(values)).toMatchObject({ "/dcas/d0/tracks": "ch1 ch9 ch17", "/dcas/d7/name": "Role 7" });
    expect([...tree.parameters.values()].every((parameter, index) => parameter === parameters[index])).toBe(true);
    for (const _ of CUE) set("/undo");
    expect(get("/undo/name")).toBe('storing the scene "Before"');
  });

  test("through /show/edit is one step", () => {
    const { set, get, tree } = sessionOf(theatre(24));
    const before = copyShow(tree.show);
    set("/show/edit", CUE.map((message) => message.join(" ")).join("\r\n"));
    expect([get("/dcas/d7/tracks"), get("/dcas/d7/color")]).toEqual(["ch8 ch16 ch24", "red"]);
    expect(get("/undo/name")).toBe('adding "ch1" to the DCA "d0", and 39 more changes');
    set("/undo");
    expect([tree.show, get("/undo/name")]).toEqual([before, ""]);
  });
});

test.each([
  ["/show/add", "/tracks/ch2/inserts { type: gain }"],
  ["/show/remove", "/tracks/ch2/to/mix3"],
  ["/show/remove", "/tracks/ch2/eq/1"],
  ["/show/add", "/dcas/more { tracks: [ch1] }"],
  ["/scene/store", "One"],
])("%s %s sends a client as much in a show four times as large", (address, value) => {
  const [small, large] = [8, 32].map((channels) => {
    const { set, tree } = sessionOf(theatre(channels));
    const feed = new ShowFeed(tree);
    const unsent = feed.follow();
    set(address, value);
    return unsent.take(feed);
  });
  expect(small.edit).toBeDefined();
  expect(large).toEqual(small);
});

describe("/show/edit", () => {
  test("lands in one block, so a track that changes DCAs of equal level is not heard to move", () => {
    const show = { ...CAST, dcas: { d1: { fader: -20, tracks: ["r1"] }, d2: {} } };
    const text = "/show/remove /dcas/d1/tracks/r1\n/dcas/d2/fader -20 dB\n/show/add /dcas/d2/tracks/r1";
    const inputs = [constant(0.5, 0.2), constant(0, 0.2)];
    expect(mix(show, inputs, { events: [[0.1, "/show/edit", text]] })).toEqual(mix(show, inputs));
  });

  test("sets values on what it adds, and lets a line rely on a later one", () => {
    const { set, get } = sessionOf(CAST);
    const lines = [
      "# A guest",
      '/show/add "/tracks/sax { input: 3, to: [fx] }"',
      "",
      "/show/add /tracks/fx { to: [main] }",
      "  /Tracks/SAX/to/fx/level -4,5",
      '/tracks/sax/name "Tenor  #1"',
      "/show/add /tracks/sax/eq { freq: 1k }",
      "/tracks/sax/eq/1/gain 3",
      "/show/change /cue/output 1",
      "/show/change /tracks/main/output 2",
      "/tempo 90",
    ];
    set("/show/edit", lines.join("\n"));
    const values = ["to/fx/level", "name", "eq/1/gain"].map((key) => get(`/tracks/sax/${key}`));
    expect([...values, get("/tempo")]).toEqual([-4.5, "Tenor  #1", 3, 90]);
  });

  test.each([
    ["/show/add /dcas/d1/tracks/r9", 'there is no track "r9"'],
    ["/show/add /dcas/d9/tracks/r1", 'there is no "d9"'],
    ["/show/add /tracks/main/to/r1", "routing loop"],
    ["/show/change /tracks/r1/output 2", "output 2 is taken"],
    ["/show/change /tracks/r1 { fader: [", "cannot be read"],
    ["/tracks/r2/inserts/latency/samples 480001", "more than the limit of 10 s"],
    ["/tracks/r1/fadr -3", 'Did you mean "fader"'],
    ["/tracks/r9/fader -3", 'has no "r9"'],
    ["/tracks/r1/fader loud", "loud"],
    ["/tracks/r1/fader 30", "outside the range"],
    ["/tracks/r1/fader", "expected a value"],
    ["/tracks/r1/color mauve", "not a choice"],
    ["/tracks/r1/solo 1", "Send it alone"],
    ["/scene/store X", "Send it alone"],
    ["/show/edit /tempo 60", "Send it alone"],
    ["fader -3", "no address"],
  ])("with the line %s changes nothing, and names that line", (line, cause) => {
    const { set, get, tree } = sessionOf(CAST);
    const [before, changes] = [copyShow(tree.show), []];
    tree.listeners.add((change) => changes.push(change));
    const text = `\n/tracks/r2/fader -9\n/show/add /tracks/x { to: [y] }\n${line}\n/show/add /tracks/y\n/tempo 60\n`;
    expect(() => set("/show/edit", text)).toThrow(/^\/show\/edit: line 4: /);
    expect(() => set("/show/edit", text)).toThrow(cause);
    expect([tree.show, changes, get("/undo/name")]).toEqual([before, [], ""]);
  });

  test("refuses more lines than the limit", () => {
    expect(() => sessionOf(CAST).set("/show/edit", "/tempo 60\n".repeat(LIMITS.editLines + 1))).toThrow("limit");
  });

  test("as long as the limit reaches the engine, and a longer one is refused without breaking the link", async () => {
    const { client, read } = await controlRig();
    const text = `/tracks/a/fader -3${"\n".repeat(LIMITS.textLength - 40)}/tracks/b/fader -4`;
    expect(() => client.set("/show/edit", text + " ".repeat(40))).toThrow("limit of 65536 characters");
    client.set("/show/edit", text);
    await until(() => read("/tracks/b/fader") === -4);
  });

  test("ends the fade of a value that it sets", () => {
    const { set, get } = sessionOf({ ...CAST, scenes: [{ name: "A", fade: "9 s", tracks: { r1: { fader: -9 } } }] });
    set("/scene/recall", "A");
    set("/show/edit", "/tracks/r1/fader 0");
    expect([get("/tracks/r1/fader"), get("/scene/fading")]).toEqual([0, false]);
  });
});

describe("names, colours and members", () => {
  test("are set as plain text, with no undo step, and are cleared by no text", () => {
    const { set, get, tree } = sessionOf(CAST);
    const texts = { "/name": "Les Mis", "/tracks/r1/name": "#1: { Valjean }", "/dcas/d1/color": "red" };
    for (const entry of Object.entries(texts)) set(...entry);
    set("/dcas/d1/tracks", "R2, r1");
    expect([...Object.keys(texts), "/dcas/d1/tracks", "/undo/name"].map(get)).toEqual([
      ...Object.values(texts),
      "r2 r1",
      "",
    ]);
    for (const address of [...Object.keys(texts), "/dcas/d1/tracks"]) set(address, "");
    expect([tree.show, get("/tracks/r1/name")]).toEqual([sessionOf(CAST).tree.show, "r1"]);
  });

  test.each([
    ["/tracks/r1/name", 0.5, "needs text"],
    ["/tracks/r1/color", "read", 'Did you mean "red"'],
    ["/dcas/d1/tracks", "r1 r9", 'no track "r9"'],
    ["/dcas/d1/tracks", "r1 r1", "twice"],
    ["/undo/name", "x", "not set"],
  ])("%s %s is refused", (address, value, cause) => {
    expect(() => sessionOf(CAST).set(address, value)).toThrow(cause);
  });

  test("a track takes on its DCA's level when it joins, and loses it when it leaves", () => {
    const events = [
      [0.1, "/dcas/d1/tracks", "r1"],
      [0.2, "/dcas/d1/tracks", "r2"],
    ];
    const [output] = mix(CAST, [constant(1 / 2, 0.3), constant(0, 0.3)], { events });
    const levelsDb = [0.09, 0.19, 0.29].map((seconds) => db(2 * output[Math.round(48_000 * seconds)]));
    expect(levelsDb).toEqual([0, -20, 0].map((levelDb) => expect.closeTo(levelDb, 3)));
  });
});

describe("bands and delay lines, which have no names,", () => {
  test("are matched as well as by trying every subset", () => {
    const items = fc.array(fc.record({ a: fc.nat(2), b: fc.nat(2) }), { maxLength: 6 });
    const score = (from, to, origins) =>
      origins.flatMap((origin, index) => ["a", "b"].filter((key) => from[origin]?.[key] === to[index][key])).length;
    const subsets = (count, size, start = 0) =>
      size === 0
        ? [[]]
        : range(count - start).flatMap((i) =>
            subsets(count, size - 1, start + i + 1).map((rest) => [start + i, ...rest]),
          );
    const property = fc.property(items, items, (one, other) => {
      const [to, from] = [one, other].sort((a, b) => a.length - b.length);
      const best = subsets(from.length, to.length).reduce((a, b) => (score(from, to, b) > score(from, to, a) ? b : a));
      expect(originIndexes(from, to)).toEqual(best);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  test("are each read only a few times when one of 200 is removed", () => {
    let reads = 0;
    const list = range(200).map((time) => new Proxy({ time }, { get: (item, key) => ++reads && item[key] }));
    expect(originIndexes(list, list.toSpliced(70, 1))).toEqual(range(200).toSpliced(70, 1));
    expect(reads).toBeLessThan(10 * list.length);
  });
});
