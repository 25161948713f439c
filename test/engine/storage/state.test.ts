/** The state is kept as a database would keep it. */
import { cpSync, existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { stringify } from "yaml";
import { NO_CHANGES } from "../../../engine/session/tree/change-set.js";
import { loadShow } from "../../../engine/show/load.js";
import { partsOf } from "../../../engine/show/show-file.js";
import { ShowSource } from "../../../engine/storage/file/show-source.js";
import { openShow } from "../../../engine/storage/open-show.js";
import { updateCopy } from "../../../engine/storage/state/stored-state.js";
import { StateFolder } from "../../../engine/storage/state-folder.js";
import { seededRandom } from "../../rigs/audio/signals.js";
import { testLogger } from "../../rigs/engine/logger.js";
import { randomEdit, tryEdit } from "../../rigs/engine/random-edits.js";
import { SimulatedDisk, SimulatedFolder } from "../../rigs/engine/simulated-disk.js";
import { storedShow } from "../../rigs/engine/stored-show.js";
import { until } from "../../rigs/wait.js";

/** Makes a file too large to be read before the sound starts. */
const LONG_COMMENT = `# ${"x".repeat(100_000)}\n`;

const SHOW = {
  tracks: {
    a: { input: 1, eq: [{ freq: 100 }, { freq: 900 }], to: ["main"] },
    b: { input: 2, to: ["main"] },
    main: { output: 1 },
  },
  scenes: [
    { name: "e", fade: "2 s", tracks: { a: { fader: -40 }, b: { fader: -30 } } },
    { name: "f", tracks: { a: { fader: -7 } } },
  ],
};

/** Equal mixes give equal text. The order of a map counts, and that of an object's keys does not. */
function mixText({ show, fades, runtime }) {
  const plain = (_, value) => {
    if (value instanceof Map) return [...value];
    return value?.constructor === Object ? Object.fromEntries(Object.entries(value).sort(byKey)) : value;
  };
  const byKey = ([a], [b]) => a.localeCompare(b);
  return fades.withEndValues(() => JSON.stringify([show, runtime.scene, runtime.panic], plain));
}

/** A console on a simulated disk. `restart` kills its engine, and with `isSupervised` false its supervisor too. */
function simulated(show = SHOW, random = seededRandom(1)) {
  const files = storedShow(show);
  const disk = new SimulatedDisk(random);
  let [held, folder] = [];
  const restart = (isSupervised = false) => {
    folder?.kill();
    const copy = isSupervised ? structuredClone(held) : { blobs: new Map() };
    held = copy;
    folder = new SimulatedFolder(disk, structuredClone(copy));
    const sent = [];
    const onStateUpdates = (updates) => {
      sent.push(...updates);
      for (const update of updates) updateCopy(copy, update);
    };
    const own = folder;
    return { ...files.start({ folder, onStateUpdates, isWritable: false }), sent, save: () => own.save() };
  };
  return { ...files, disk, restart, heldBlobs: () => held.blobs };
}

test.each([1, 2, 3, 4, 5, 6])(
  "after kills, power cuts and failed writes at random points (seed %i), the mix is one that existed, with all that was saved",
  (seed) => {
    const random = seededRandom(seed);
    const { disk, restart } = simulated(SHOW, random);
    let running = restart();
    running.save();
    /** The mixes since the last one that was reported as saved, which is the first. */
    let mixes = [mixText(running.tree)];
    let seconds = 0;
    for (let life = 0; life < 25; life++) {
      const failureRate = random.pick([0, 0, 0.05, 0.3]);
      let operationsLeft = Math.floor(60 * random.fraction());
      disk.shouldFail = () => {
        disk.isCut ||= operationsLeft-- === 0;
        return disk.isCut || random.fraction() < failureRate;
      };
      const { tree, saver } = running;
      for (let step = 0; step < 20 && !disk.isCut; step++) {
        for (let count = random.pick([1, 1, 3]); count > 0; count--) tryEdit(tree, randomEdit(random));
        seconds += 0.1;
        if (tree.fades.isActive) tree.advanceFades(seconds);
        saver.commit();
        mixes.push(mixText(tree));
        if (random.fraction() < 0.5) running.save();
        if (saver.isSaved) mixes = mixes.slice(-1);
      }
      const end = random.pick(["engine", "console", "power"]);
      if (end === "power") disk.losePower();
      Object.assign(disk, { isCut: false, shouldFail: () => false });
      running = restart(end === "engine");
      const mix = mixText(running.tree);
      expect(running.logged.filter((line) => line.includes("damaged"))).toEqual([]);
      expect(end === "engine" ? mixes.slice(-1) : mixes, `life ${life}, ${end}`).toContain(mix);
      mixes.push(mix);
    }
  },
);

test.each([1, 2])("a fade that is taken over, undone or cut off by an edit is saved as it ends (seed %i)", (seed) => {
  const random = seededRandom(seed);
  const track = (gain) => ({
    input: 1,
    fader: gain,
    eq: [100, 900].map((freq) => ({ freq, gain })),
    inserts: [
      { type: "gain", gain },
      { type: "eq", bands: [{ freq: 300, gain }] },
    ],
    to: { main: gain },
  });
  const tracks = { a: track(-1), b: track(-2), c: track(-3), main: { output: [1, 2] } };
  const { start } = storedShow({ tracks, dcas: { a: { tracks: ["b"] } } });
  const copy = { blobs: new Map() };
  const onStateUpdates = (updates) => updates.map((update) => updateCopy(copy, update));
  const { tree, saver, set } = start({ folder: new SimulatedFolder(new SimulatedDisk(random)), onStateUpdates });
  const numbers = () => [...tree.parameters.values()].filter(({ spec, owner }) => owner && spec.kind === "number");
  const move = ({ address }) => tryEdit(tree, [address, random.pick([-9, -0.5, 2, 400])]);
  for (let round = 0, seconds = 0; round < 40; round++) {
    set("/scene/store", "Fade");
    set("/scene/fade", 2000);
    numbers().forEach(move);
    set("/scene/recall", "Fade");
    expect(tree.fades.isActive).toBe(true);
    for (let step = 0; step < 4; step++) {
      seconds += 0.2;
      tree.advanceFades(seconds);
      saver.commit();
      if (random.fraction() < 0.2) move(random.pick(numbers()));
      else tryEdit(tree, randomEdit(random));
    }
    saver.commit();
    for (; tree.fades.isActive; seconds++) tree.advanceFades(seconds);
    expect({ ...copy.state.show, scenes: tree.show.scenes }, `round ${round}`).toEqual(tree.show);
  }
});

test("the change sets of one transaction keep the order of a map, and what they remove", async () => {
  const { restart } = simulated({ ...SHOW, name: "Friday", dcas: { x: { tracks: ["a"] }, y: { tracks: ["b"] } } });
  const { tree, flush } = restart();
  const { tracks, dcas } = tree.show;
  const announce = (changes) => {
    for (const listener of tree.listeners) listener({ ...NO_CHANGES, ...changes });
  };
  const [a, x] = [tracks.get("a"), dcas.get("x")];
  tracks.delete("a");
  announce({ edited: [["tracks", "a"]] });
  tracks.set("new", structuredClone(a)).set("a", a);
  announce({ edited: ["a", "new"].map((id) => ["tracks", id]) });
  dcas.delete("x");
  dcas.set("x", x);
  delete tree.show.name;
  announce({ edited: [["name"]], reordered: [["dcas"]] });
  await flush();
  expect(mixText(restart().tree)).toBe(mixText(tree));
});

describe("after a crash of the engine, the mix is the last that was acknowledged", () => {
  test("while a long new text of the show file is still being written", async () => {
    const { restart, disk } = simulated();
    const { set, saver, source, flush } = restart();
    await flush();
    source.parts = Array.from({ length: 50 }, (_, index) => `#${index}${LONG_COMMENT}`);
    saver.commit();
    set("/tempo", 77);
    saver.commit();
    const next = restart(true);
    expect(next.read("/tempo")).toBe(77);

    next.source.parts = source.parts;
    await next.flush();
    expect(new SimulatedFolder(disk).load(() => {}).text === source.parts.join("")).toBe(true);
  });

  test.each([
    ["a band is removed", [["/show/remove", "/tracks/a/eq/1"]]],
    ["a scene is recalled", [["/scene/recall", "f"]]],
    ["a track is muted in a fade", [["/scene/recall", "e"], ["/tracks/b/mute"]]],
  ])("when a fader moves and then %s", (_, steps) => {
    const { restart } = simulated();
    const { tree, set, saver, save } = restart();
    set("/tracks/a/fader", -3);
    saver.commit();
    save();
    for (const step of [...steps, ["/tracks/a/solo"]]) set(...step);
    saver.commit();
    const next = restart(true);
    expect([mixText(next.tree), next.read("/tracks/a/solo")]).toEqual([mixText(tree), true]);
  });

  test("and a scene on a full disk is held through any number of crashes, without being sent again", () => {
    const { disk, restart, heldBlobs } = simulated();
    let running = restart();
    running.save();
    disk.shouldFail = () => true;
    running.set("/scene/store", "Verse");
    running.saver.commit();
    const mix = mixText(running.tree);
    for (let crash = 0; crash < 3; crash++) {
      running.save();
      running = restart(true);
      expect([heldBlobs().size, running.sent.map(({ type }) => type)]).toEqual([1, ["state"]]);
    }
    disk.shouldFail = () => false;
    running.save();
    expect([heldBlobs().size, mixText(restart().tree)]).toEqual([0, mix]);
  });

  test.each([
    ["takes them", false, 0],
    ["is full", true, 50],
  ])(
    "and megabytes of scenes go in batches, to the supervisor only as needed, if the disk %s",
    async (_, isFull, count) => {
      const { disk, restart } = simulated();
      const { tree, flush, sent } = restart();
      await flush();
      disk.shouldFail = () => isFull;
      const scene = { ...tree.show.scenes[0], mix: `{}${" ".repeat(100_000)}` };
      tree.show.scenes = Array.from({ length: 50 }, (_, index) => ({ ...scene, name: `s${index}` }));
      sent.length = disk.writtenBytes = 0;
      const flushed = flush();
      expect(disk.writtenBytes).toBeLessThan(500_000);
      await flushed;
      await until(() => sent.some(({ type }) => type === "transaction"));
      expect(sent.filter(({ type }) => type === "blob").length).toBe(count);
      expect(restart(true).tree.show.scenes).toEqual(tree.show.scenes);
    },
  );

  test("and neither a scene nor the show file, with its typo, is read before the sound is back", () => {
    const { disk, restart, path, file } = simulated();
    restart().save();
    path("show.yaml", `${LONG_COMMENT}tracks: [`);
    const { lines, ...logger } = testLogger();
    disk.readPaths = [];
    const { show, finishOpening } = openShow({ path: file, folder: new SimulatedFolder(disk), ...logger });
    expect([show.tracks.size, disk.readPaths.filter((each) => each.includes("blobs"))]).toEqual([3, []]);
    finishOpening();
    expect([show.scenes.length, lines]).toEqual([2, [expect.stringMatching(/^resumed/)]]);
  });
});

test.each([
  ["at once if it is small", "", 99],
  ["once the mix is running if it is large", LONG_COMMENT, 120],
])("after a crash the show file's changes are applied %s", async (_, comment, firstTempo) => {
  const { path, start } = storedShow(SHOW);
  const first = start({ isWritable: false });
  first.set("/tracks/a/pan", 1);
  await first.flush();
  cpSync(path("state"), path("crashed"), { recursive: true });
  path("show.yaml", comment + stringify({ ...SHOW, tempo: 99 }));
  const { read } = start({ folder: new StateFolder(path("crashed")) });
  expect(read("/tempo")).toBe(firstTempo);
  await until(() => read("/tempo") === 99);
  expect(read("/tracks/a/pan")).toBe(1);
});

test("the values that a half-written show file removed come back with the rest of it, after a restart too", async () => {
  const text = "tracks:\n  a: { input: 1 }\n  b: { input: 2 }\n";
  const { path, start } = storedShow(text);
  const first = start();
  first.set("/tracks/b/fader", -30);
  path("show.yaml", text.slice(0, text.indexOf("  b:")));
  await until(() => !first.tree.show.tracks.has("b"));
  await first.stop();
  path("show.yaml", text);
  expect(start().read("/tracks/b/fader")).toBe(-30);
});

describe("what is written", () => {
  async function bytesFor(sceneCount, work) {
    const scenes = Array.from({ length: sceneCount }, (_, index) => ({ name: `s${index}`, tempo: 60 }));
    const { disk, restart } = simulated({ ...SHOW, scenes: [...SHOW.scenes, ...scenes] });
    const running = restart();
    running.set("/scene/recall", "f");
    await running.flush();
    disk.writtenBytes = 0;
    await work(running);
    await running.flush();
    return disk.writtenBytes;
  }

  test.each([
    ["/tracks/a/fader", -9],
    ["/scene/fade", 500],
  ])("for %s is one short line, however many scenes there are", async (...step) => {
    const work = ({ set }) => set(...step);
    const [few, many] = [await bytesFor(0, work), await bytesFor(400, work)];
    expect([few < 250, many]).toEqual([true, few]);
  });

  test("for a fade does not grow with its steps", async () => {
    const fadeIn = (steps) =>
      bytesFor(0, async ({ set, tree, flush }) => {
        set("/scene/recall", "e");
        for (let step = 0; step <= steps + 1; step++) {
          tree.advanceFades((2 * step) / steps);
          await flush();
        }
        expect(tree.fades.isActive).toBe(false);
      });
    expect(await fadeIn(100)).toBe(await fadeIn(2));
  });

  test("is compacted, and the scenes that have gone are removed", async () => {
    const { disk, restart } = simulated();
    const { tree, set, flush } = restart();
    for (let move = 0; move < 3000; move++) {
      set("/tracks/a/fader", -move / 100);
      if (move < 20) set("/scene/store", "f");
      await flush();
    }
    const kinds = [...disk.files.keys()].map((path) => /blobs|journal|json/.exec(path)[0]).sort();
    const blobs = [...partsOf(stringify(SHOW)), ...SHOW.scenes].map(() => "blobs");
    expect(kinds).toEqual([...blobs, "journal", "journal", "json", "json"]);
    expect([...disk.files.values()].reduce((sum, { bytes }) => sum + bytes.length, 0)).toBeLessThan(150_000);

    // The checkpoint before, with both journals, still leads to the latest mix.
    disk.files.get("/state/state.json").bytes = Buffer.from("x");
    expect(mixText(restart().tree)).toBe(mixText(tree));
  });

  test("for /show/save is the part of the file that has changed", async () => {
    const scenes = Array.from({ length: 50 }, (_, index) => ({ name: `s${index}`, tempo: 60 }));
    const { path, runOnce } = storedShow({ ...SHOW, scenes });
    await runOnce(["/tempo", 98], ["/show/save"]);
    const before = readdirSync(path("state/blobs"));
    await runOnce(["/tempo", 99], ["/show/save"]);
    expect(readdirSync(path("state/blobs")).filter((name) => !before.includes(name)).length).toBeLessThan(4);
  });

  test.each(["", "x"])("for a long text keeps a character that two of its parts share", async (padding) => {
    const text = `#${padding}${"🎤".repeat(300_000)}\ntracks: { a: {} }\n`;
    const { start, load } = storedShow(text);
    await start({ isWritable: false }).stop();
    expect(load().text === text).toBe(true);
  });
});

describe("damage", () => {
  /** Stops after three saves, and returns a function that changes the first file whose text matches. */
  async function saved() {
    const files = storedShow(SHOW);
    const { set, flush, stop } = files.start();
    for (const tempo of [70, 80, 90]) {
      await flush();
      set("/tempo", tempo);
    }
    await stop();
    const damage = (pattern, replacement) => {
      const names = readdirSync(files.path("state"), { recursive: true }).filter((name) => /journal|blobs./.test(name));
      const textOf = (name) => readFileSync(files.path(`state/${name}`), "utf8");
      const name = names.find((each) => pattern.test(textOf(each)));
      files.path(`state/${name}`, textOf(name).replace(pattern, replacement));
      const { read, logged } = files.start();
      return [read("/tempo"), read("/scene/count"), logged.filter((line) => line.startsWith("warning"))];
    };
    return damage;
  }

  test.each([
    ["a journal's torn end is no news", /"tempo",90.*/s, "", 80, 2, undefined],
    ["a wrong digit in a journal falls back to the line before", /"tempo",80/, '"tempo",81', 70, 2, "log is damaged"],
    ["so does a missing line", /.*"tempo",80.*\n/, "", 70, 2, "log is damaged"],
    ["a damaged scene costs only that scene", /"fader":-7\b/, '"fader":-8', 90, 1, 'left out: "f"\\.'],
    ["a damaged copy of the show file costs no value", /tracks:/, "trucks:", 90, 2, "copy of the show file"],
  ])("%s", async (_, pattern, replacement, tempo, scenes, warning) => {
    const damage = await saved();
    expect(damage(pattern, replacement)).toEqual([tempo, scenes, warning ? [expect.stringMatching(warning)] : []]);
  });

  test.each(["", "blobs", "state.json"])("state/%s is made again if it is deleted in mid-show", async (name) => {
    const { path, start, load } = storedShow(SHOW);
    const { tree, set, flush, logged } = start();
    set("/tempo", 99);
    await flush();
    rmSync(path(`state/${name}`), { recursive: true });
    await flush();
    expect([load(expect.fail).show, logged]).toEqual([tree.show, []]);
  });

  test("a folder that is replaced in mid-show by an earlier copy of itself is brought up to date", async () => {
    const { path, start, load } = storedShow(SHOW);
    const { set, flush } = start();
    await flush();
    cpSync(path("state"), path("copy"), { recursive: true });
    set("/tempo", 99);
    await flush();
    cpSync(path("copy"), path("state"), { recursive: true });
    await flush();
    expect(load(expect.fail).show.tempo).toBe(99);
  });

  test("a full disk does not gain a file with each attempt to save", () => {
    const { disk, restart } = simulated();
    const { set, saver, save } = restart();
    save();
    const names = disk.list("/state");
    disk.append = (path, bytes) => {
      if (bytes.length > 0) throw new Error(`${path}: no space`);
    };
    for (const tempo of [70, 80, 90]) {
      set("/tempo", tempo);
      saver.commit();
      save();
    }
    expect([saver.isSaved, disk.list("/state")]).toEqual([false, [...names, "state.next.json"]]);
  });

  test("another console's state, in a folder that was deleted, is not overwritten", async () => {
    const [ours, theirs] = [simulated(), simulated()];
    const { save, logged } = ours.restart();
    save();
    theirs.restart().save();
    ours.disk.files = structuredClone(theirs.disk.files);
    for (const file of ours.disk.files.values()) file.bytes = Buffer.from(file.bytes);
    save();
    expect(logged).toEqual([expect.stringMatching("another console's state")]);
    expect(ours.disk.read("/state/state.json")).toEqual(theirs.disk.read("/state/state.json"));
  });
});

test("an edit that is taken back before it is saved reaches no copy of the state", async () => {
  const sent = [];
  const beforeSaving = () => tree.show.tracks.has("huge") && tree.set("/undo", true);
  const { tree, flush } = storedShow(SHOW).start({ beforeSaving, onStateUpdates: (updates) => sent.push(...updates) });
  tree.set("/show/add", "/tracks/huge { input: 77 }");
  await flush();
  expect(sent.filter(({ text }) => text?.includes('"input":'))).toEqual([expect.objectContaining({ type: "state" })]);
});

test.each([
  ["keeps a value that was moved during the save", "", -20],
  ["still applies a later edit of the file", "tempo: 99\n", 99],
])("a kill just after /show/save has replaced the file %s", async (_, edit, value) => {
  const { path, file, start } = storedShow(SHOW);
  const { set, flush, stop } = start();
  set("/tracks/a/fader", -10);
  const { save } = ShowSource.prototype;
  vi.spyOn(ShowSource.prototype, "save").mockImplementationOnce(async function (...args) {
    set("/tracks/a/fader", -20);
    await flush();
    await save.apply(this, args);
    cpSync(path("state"), path("killed"), { recursive: true });
  });
  set("/show/save");
  await stop();
  if (edit) path("show.yaml", readFileSync(file, "utf8") + edit);
  const { read } = start({ folder: new StateFolder(path("killed")) });
  expect(read(edit ? "/tempo" : "/tracks/a/fader")).toBe(value);
});

test("a fresh start is refused while no copy of the saved mix can be kept, and the state stays", async () => {
  const { path, start, runOnce, load } = storedShow(SHOW);
  const { tree } = await runOnce(["/scene/store", "Verse"]);
  const full = Object.assign(new StateFolder(path("state")), { unusedPath: () => path("nowhere/kept-1.yaml") });
  expect(() => start({ isFresh: true, folder: full })).toThrow(/the saved mix would be lost.*kept-1.yaml/);
  expect([load().show, existsSync(path("state/kept-1.yaml"))]).toEqual([tree.show, false]);
  await start({ isFresh: true }).stop();
  expect(loadShow(path("state/kept-1.yaml"))).toEqual(tree.show);
});
