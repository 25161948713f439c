import {
  chmodSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
} from "node:fs";
import { describe, expect, test } from "vitest";
import { EFFECTS } from "../../../engine/effects/index.js";
import { mergeShows } from "../../../engine/show/data/merge.js";
import { isSame } from "../../../engine/show/data/plain-data.js";
import { loadShow } from "../../../engine/show/load.js";
import { mixOf, unpackScene } from "../../../engine/show/schema/scenes.js";
import { rewriteShow, showText } from "../../../engine/storage/file/rewrite.js";
import { StateFolder } from "../../../engine/storage/state-folder.js";
import { seededRandom } from "../../rigs/audio/signals.js";
import { randomEdit, tryEdit } from "../../rigs/engine/random-edits.js";
import { storedShow } from "../../rigs/engine/stored-show.js";
import { oneTrack, showOf, treeOf } from "../../rigs/engine/test-mixer.js";
import { until } from "../../rigs/wait.js";

const TEXT = `# Friday, at the Crown
name: Friday

tracks:
  # The band
  a: &mic
    input: 1 # the blue cable
    Fader: -3 dB # not above this
    hpf: { freq: 100 }
    to: [main]
  b:
    <<: *mic
    input: 2
    inserts:
      # Slap
      - { type: echo, preset: slapback }
  main: { output: [1, 2] } # the PA
`;

const COMMENTS = TEXT.match(/#.*/g);

const showFiles = (text = TEXT) => storedShow(text);

describe("the saved state", () => {
  test("has the mix, its edits, its scenes and the panic mute, and leaves the user's file alone", async () => {
    const { file, start, runOnce } = showFiles();
    const before = await runOnce(
      ["/tracks/a/fader", -Infinity],
      ["/show/add", "/tracks/7 { input: 3 }"],
      ["/show/add", "/tracks/__proto__ { input: 4 }"],
      ["/show/add", "/align/pair { tracks: [a, b] }"],
      ["/align/pair/tracks/b/offset", 1.25],
      ...["../x", "CON", "$"].map((name) => ["/scene/store", name]),
      ["/panic"],
    );
    const after = start();
    expect([after.tree.show, [...after.tree.show.tracks.keys()]]).toEqual([
      before.tree.show,
      ["a", "b", "main", "7", "__proto__"],
    ]);
    expect([after.read("/scene/recall"), after.read("/panic"), readFileSync(file, "utf8")]).toEqual(["$", true, TEXT]);
    expect(after.logged).toEqual([
      expect.stringMatching(/^resumed the mix that was saved at/),
      expect.stringMatching("panic mute is on"),
    ]);
  });

  test("has the final values of a running fade", async () => {
    const { start, runOnce } = showFiles(`${TEXT}scenes: [{ name: Out, fade: 1 s, tracks: { a: { fader: -40 } } }]`);
    expect((await runOnce(["/scene/next"])).read("/tracks/a/fader")).toBe(-3);
    expect(start().read("/tracks/a/fader")).toBe(-40);
  });

  test("is kept as a show file after a fresh start, or a start with another show", async () => {
    const { path, start, runOnce } = showFiles();
    const { tree } = await runOnce(["/tracks/a/fader", -20], ["/scene/store", "Verse"]);
    const fresh = start({ isFresh: true });
    expect([fresh.read("/tracks/a/fader"), loadShow(path("state/kept-1.yaml"))]).toEqual([-3, tree.show]);
    fresh.set("/tempo", 99);
    await fresh.stop();
    expect(start({ path: path("other.yaml", oneTrack()) }).read("/tempo")).toBe(120);
    expect(loadShow(path("state/kept-2.yaml")).tempo).toBe(99);
  });

  test("is merged with later changes to the file; in a conflict the file wins, and a copy of the state is kept", async () => {
    const { path, start, runOnce } = showFiles();
    await runOnce(["/tracks/a/pan", 1], ["/tracks/a/hpf/freq", 50], ["/scene/store", "Verse"]);
    path("show.yaml", `${TEXT.replace("freq: 100", "freq: 200")}  c: { input: 3 }\n`);
    const { read } = start();
    expect(["/tracks/a/pan", "/tracks/a/hpf/freq", "/tracks/c/fader", "/scene/count"].map(read)).toEqual([
      1, 200, 0, 1,
    ]);
    expect(loadShow(path("state/kept-1.yaml")).tracks.get("a").hpf.freq).toBe(50);
  });

  test("is used, with a warning, when the file is broken or missing, and a save restores a missing file", async () => {
    const { path, file, runOnce } = showFiles();
    await runOnce(["/tempo", 99]);
    path("show.yaml", "tracks: [");
    const { read, logged } = await runOnce();
    expect([read("/tempo"), logged[1]]).toEqual([
      99,
      expect.stringMatching(/^warning: .*show.yaml:1:.*\n.*without the file's changes/),
    ]);
    rmSync(file);
    expect((await runOnce(["/show/save"])).logged[1]).toMatch("has gone");
    expect(readFileSync(file, "utf8")).toBe(`${TEXT}tempo: 99\n`);
  });

  test.each([
    ["cut short", (text) => text.slice(0, -40)],
    ["empty", () => ""],
    ["one digit out", (text) => text.replace('"tempo":80', '"tempo":81')],
  ])("falls back to the last good one when it is %s", async (_, damage) => {
    const { path, start, runOnce } = showFiles();
    await runOnce(["/tempo", 80]);
    await runOnce(["/tempo", 99]);
    path("state/state.json", damage(readFileSync(path("state/state.json"), "utf8")));
    const { read, logged } = start();
    expect([read("/tempo"), logged[0], existsSync(path("state/damaged-1.json"))]).toEqual([
      80,
      expect.stringMatching("state.json is damaged"),
      true,
    ]);
  });

  test("opens at each step of a save that was cut off", async () => {
    const { path, start, runOnce } = showFiles();
    await runOnce(["/tempo", 80]);
    await runOnce(["/tempo", 99]);
    renameSync(path("state/state.json"), path("state/state.next.json"));
    expect((await runOnce()).read("/tempo")).toBe(99);
    path("state/state.next.json", '{"format":1,"sha');
    const { read, logged } = start();
    expect([read("/tempo"), logged.length]).toEqual([99, 1]);
  });

  test("of a later version is refused, and not overwritten", async () => {
    const { path, start, runOnce } = showFiles();
    await runOnce();
    path("state/state.json", readFileSync(path("state/state.json"), "utf8").replace('"format":2', '"format":3'));
    expect(start).toThrow("a later version of Lockstep saved it");
  });

  test("that cannot be written gives one warning, and is written as soon as possible", async () => {
    const { path, start } = showFiles();
    const { set, logged, flush } = start();
    await flush();
    renameSync(path("state"), path("moved"));
    path("state", "a file in the way");
    set("/tempo", 99);
    await until(() => logged.length > 0);
    set("/tempo", 98);
    await flush();
    rmSync(path("state"));
    await until(() => readdirSync(path("state")).includes("state.json") && logged.length > 1);
    expect(logged).toEqual([expect.stringMatching("the mix cannot be saved"), "the mix is being saved again."]);
  });

  test("of format 1 opens, and is saved again as format 2 with nothing lost", async () => {
    const { path, start } = showFiles();
    path("state/state.json", readFileSync("test/engine/storage/state-1.txt"));
    const load = () => new StateFolder(path("state")).load(expect.fail);
    const { show, scene, text } = load();
    await start({ path: path("show.yaml", text) }).stop();
    expect(readFileSync(path("state/state.json"), "utf8")).toMatch(/^\{"format":2,"sha256":"\w{64}","state":/);
    expect(load()).toMatchObject({ show, scene, text });
    expect([scene, show.tracks.get("a").fader, mixOf(show.scenes[0]).tracks.get("b").inserts[0].time]).toEqual([
      "Verse",
      -Infinity,
      110,
    ]);
  });
});

test("an edited show file is applied live and changes only what was edited, and a bad one is refused", async () => {
  const { path, start } = showFiles();
  const { set, read, logged } = start();
  set("/tracks/a/fader", -20);
  path("show.yaml", TEXT.replace("to: [main]", "to: [mian]"));
  await until(() => logged.some((line) => /show.yaml:\d+:\d+ .*Did you mean "main".*stays as it is/s.test(line)));
  expect(() => set("/show/save")).toThrow("mian");
  path("show.yaml", TEXT.replace("freq: 100", "freq: 200"));
  await until(() => read("/tracks/b/hpf/freq") === 200);
  expect(read("/tracks/a/fader")).toBe(-20);
  set("/undo");
  expect(read("/tracks/b/hpf/freq")).toBe(100);
});

describe("a change to the file keeps live changes", () => {
  const BASE = { tracks: { a: { eq: [{ freq: 100 }, { freq: 900 }] } }, scenes: [{ name: "One", tempo: 60 }] };

  function mergedAfter(steps, change) {
    const [tree, theirs] = [treeOf(BASE), structuredClone(BASE)];
    for (const step of steps) tree.set(...step);
    change(theirs);
    tree.editor.edit("", mergeShows(showOf(BASE), tree.show, showOf(theirs)));
    return tree.show;
  }

  test("on a track that both have added", () => {
    const steps = [["/show/add", "/tracks/sax { fader: -40, to: { a: -9 }, inserts: [{ type: gain, gain: -5 }] }"]];
    const { tracks } = mergedAfter(steps, (show) =>
      Object.assign(show.tracks, { sax: { pan: 1, to: ["a"], inserts: [{ type: "gain" }] } }),
    );
    expect(tracks.get("sax")).toMatchObject({ fader: -40, pan: 1, inserts: [{ gain: -5 }] });
    expect(tracks.get("sax").to.get("a").level).toBe(-9);
  });

  test.each([
    [(eq) => eq.push({ freq: 5000 }), [0, -12, 0]],
    [(eq) => eq.unshift({ freq: 50 }, { freq: 60 }), [0, 0, 0, -12]],
    [(eq) => eq.shift(), [-12]],
  ])("on an EQ band when other bands are added or removed", (change, gains) => {
    const { tracks } = mergedAfter([["/tracks/a/eq/2/gain", -12]], (show) => change(show.tracks.a.eq));
    expect(tracks.get("a").eq.map(({ gain }) => gain)).toEqual(gains);
  });

  test("on a scene that it renames", () => {
    const { scenes } = mergedAfter([["/scene/store", "One"]], (show) => Object.assign(show.scenes[0], { name: "Uno" }));
    expect(scenes.map(unpackScene)).toMatchObject([{ name: "Uno", tempo: 120 }]);
  });

  test("unless the two together break a rule, and then it is refused", () => {
    const add = (show) => Object.assign(show.tracks.a, { inserts: [{ type: "gain", id: "x" }] });
    expect(() => mergedAfter([["/show/add", "/tracks/a/inserts { type: eq, id: x }"]], add)).toThrow(
      'two inserts are named "x"',
    );
  });

  test("and scenes that an editor's old copy removes are kept in a backup", async () => {
    const { path, file, start } = showFiles();
    const { set, logged } = start();
    set("/scene/store", "Verse");
    set("/show/save");
    await until(() => readFileSync(file, "utf8").includes("Verse"));
    path("show.yaml", TEXT);
    await until(() => logged.some((line) => line.includes("kept-1.yaml")));
    expect(loadShow(path("state/kept-1.yaml")).scenes[0].name).toBe("Verse");
  });
});

describe("/show/save", () => {
  test("changes only what differs", async () => {
    const { file, runOnce } = showFiles();
    await runOnce(
      ["/tracks/a/fader", Math.fround(-6.1)],
      ["/tracks/main/hpf/freq", 30],
      ["/tracks/b/inserts/echo/time", 250],
      ["/show/save"],
    );
    expect(readFileSync(file, "utf8")).toBe(
      TEXT.replace("-3 dB", "-6.1")
        .replace("slapback }", "slapback, time: 250 }\n    Fader: -3")
        .replace("[1, 2] }", "[1, 2], hpf: { on: false, freq: 30 } }"),
    );
  });

  test("keeps each comment with its band, and keeps both of two identical comments", () => {
    const text =
      "tracks:\n  a: {} # check\n  b: {} # check\n  c:\n    eq:\n      - { freq: 80 } # boom\n      - { freq: 900 } # ring\n";
    const tree = treeOf(text);
    for (const address of ["/tracks/a", "/tracks/c/eq/1"]) tree.set("/show/remove", address);
    tree.set("/tracks/c/eq/1/gain", -9);
    const saved = rewriteShow("show.yaml", text, tree.show).text;
    expect([saved.match(/check/g).length, saved]).toEqual([
      2,
      expect.stringMatching(/900, gain: -9 } # ring\n.*# boom/s),
    ]);
  });

  test("keeps a symbolic link, permissions and line ends", async () => {
    const { path, file, runOnce } = showFiles();
    rmSync(file);
    symlinkSync(path("real.yaml", TEXT.replaceAll("\n", "\r\n")), file);
    chmodSync(file, 0o600);
    await runOnce(["/tempo", 99], ["/show/save"]);
    expect([lstatSync(file).isSymbolicLink(), statSync(file).mode & 0o777]).toEqual([true, 0o600]);
    expect(readFileSync(file, "utf8")).toBe(`${TEXT}tempo: 99\n`.replaceAll("\n", "\r\n"));
  });

  test.each(["../x", "CON", "a: b # c", "[ x ]", "007", "~", "*x", `"it's"`, "Ünï 歌"])(
    "writes the name %s unchanged, and makes no other file",
    async (name) => {
      for (const text of name === "007" ? [TEXT, JSON.stringify(oneTrack())] : [TEXT]) {
        const { path, file, runOnce } = showFiles(text);
        await runOnce(
          ["/scene/store", name],
          ["/show/change", `/tracks/a/name ${JSON.stringify(name)}`],
          ["/show/save"],
        );
        const show = loadShow(file);
        expect([show.scenes[0].name, show.tracks.get("a").name]).toEqual([name, name]);
        expect(
          readdirSync(path(), { recursive: true }).filter(
            (each) => !/^state($|.state\.|.last-save\.|.journal-|.blobs($|.\w+$))/.test(each),
          ),
        ).toEqual(["show.yaml"]);
        if (text !== TEXT) expect(JSON.parse(readFileSync(file, "utf8")).scenes[0].name).toBe(name);
      }
    },
  );

  test.each([1, 2, 3, 4, 5, 6, 7, 8])(
    "after random edits (seed %i) the text reads back as the mix, with every comment",
    (seed) => {
      const [random, tree] = [seededRandom(seed), treeOf(TEXT)];
      let text = TEXT;
      for (let round = 0; round < 8; round++) {
        for (let count = 0; count < 12; count++) tryEdit(tree, randomEdit(random));
        text = rewriteShow("show.yaml", text, tree.show).text;
        expect(showOf(text)).toEqual(tree.show);
        expect(COMMENTS.filter((comment) => !text.includes(comment))).toEqual([]);
      }
    },
  );

  test("every effect and preset is written so that it reads back", () => {
    for (const { type, presets } of EFFECTS.filter(({ isThirdParty }) => !isThirdParty)) {
      const show = showOf(oneTrack({ inserts: Object.keys(presets).map((preset) => ({ type, preset, id: preset })) }));
      expect(isSame(showOf(showText(show, "")), show)).toBe(true);
    }
  });
});
