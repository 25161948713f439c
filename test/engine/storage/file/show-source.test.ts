// Tier: slow
import { readFileSync, renameSync, utimesSync, writeFileSync } from "node:fs";
import { afterEach, describe, expect, onTestFinished, test, vi } from "vitest";
import { copyShow, isSame } from "../../../../engine/show/data/plain-data.js";
import { loadShow } from "../../../../engine/show/load.js";
import { mixOf } from "../../../../engine/show/schema/scenes.js";
import { showText } from "../../../../engine/storage/file/rewrite.js";
import { ShowSource } from "../../../../engine/storage/file/show-source.js";
import { largeShow } from "../../../rigs/engine/large-show.js";
import { showOf } from "../../../rigs/engine/test-mixer.js";
import { scratch } from "../../../rigs/files.js";

const TEXT = `tracks:
  main: { output: [1, 2] }
  a: { input: 1, to: [main] }
  b:
    input: 2
    to: [main]
    fader: -30
    mute: true
  c:
    input: 3
    to:
      - main
muteGroups:
  band: { tracks: [a], on: true }
scenes:
  - name: One
    tracks:
      a: { fader: -10 }
      b: { fader: -20 }
  - name: Two
    tempo: 100
`;
const PLAIN = TEXT.split("muteGroups")[0];
const upTo = (text, words) => text.slice(0, text.indexOf(words));

afterEach(() => vi.useRealTimers());

/** A show file, and a mix with live values. Each write has a time of its own, and `wait` passes an hour. */
function running(text) {
  vi.useFakeTimers({ toFake: ["performance"] });
  const file = scratch()("show.yaml", text);
  const desk = { file, mix: showOf(text), source: new ShowSource(file, text, showOf(text)), warnings: [] };
  desk.mix.tracks.get("b").fader = -40;
  Object.assign(desk.mix.tracks.get("c"), { fader: -30, mute: true });
  let writes = 0;
  const look = () => {
    try {
      desk.source.mergeChanges(desk.mix, (next) => Object.assign(desk, { mix: next }));
    } catch (error) {
      desk.warnings.push(error.message);
    }
  };
  look();
  return Object.assign(desk, {
    write(written) {
      writeFileSync(file, written);
      utimesSync(file, new Date(), new Date(Date.now() + 1000 * ++writes));
      look();
    },
    wait() {
      vi.advanceTimersByTime(3_600_000);
      look();
    },
    restart() {
      desk.source = new ShowSource(file, desk.source.parts, undefined, desk.source.cutRecord);
      look();
    },
  });
}

describe.each([
  ["the same text", TEXT, TEXT, () => {}],
  ["the same text, of tracks alone", PLAIN, PLAIN, () => {}],
  [
    "one change",
    TEXT,
    TEXT.replace("input: 1,", "input: 1, pan: 1,"),
    (mix) => Object.assign(mix.tracks.get("a"), { pan: 1 }),
  ],
])("a file that is rewritten with %s", (_, text, written, change) => {
  const cuts = Array.from({ length: written.length }, (_, length) => written.slice(0, length));

  test("leaves the mix alone in a short pause at any byte, and across a restart", () => {
    for (const cut of cuts) {
      const desk = running(text);
      const before = copyShow(desk.mix);
      desk.write(cut);
      desk.restart();
      if (cut !== written.trimEnd()) expect(desk.mix, cut).toEqual(before);
      desk.write(written);
      change(before);
      expect(desk.mix, cut).toEqual(before);
    }
  });

  test("opens no mute in a long pause at any byte, and has every live value at the end, across a restart", () => {
    for (const cut of cuts) {
      const desk = running(text);
      const before = copyShow(desk.mix);
      for (const part of [cut, written.slice(0, cut.length + 20)]) {
        desk.write(part);
        desk.wait();
        for (const [id, { fader, mute }] of desk.mix.tracks)
          expect(before.tracks.get(id), part).toMatchObject({ fader, mute });
        if (desk.mix.tracks.has("a")) expect(desk.mix.muteGroups, part).toEqual(before.muteGroups);
      }
      desk.restart();
      desk.write(written);
      change(before);
      expect(desk.mix, cut).toEqual(before);
    }
  });
});

describe("a file whose end is deleted by hand", () => {
  test("loses its last track after a wait, and a later edit leaves live values alone", () => {
    const desk = running(PLAIN);
    desk.write(upTo(PLAIN, "  c:"));
    expect(desk.mix.tracks.has("c")).toBe(true);
    desk.wait();
    desk.write(upTo(PLAIN, "  c:").replace("input: 1", "input: 5"));
    expect([[...desk.mix.tracks.keys()], desk.mix.tracks.get("b").fader, desk.warnings]).toEqual([
      ["main", "a", "b"],
      -40,
      [expect.stringMatching("its end is missing.* applied in 5 s")],
    ]);
  });

  test("takes a new last track at once, later on", () => {
    const desk = running(PLAIN);
    desk.write(upTo(PLAIN, "  c:"));
    desk.wait();
    desk.write(`${upTo(PLAIN, "  c:")}  d: { input: 4 }\n`);
    expect([...desk.mix.tracks.keys()]).toEqual(["main", "a", "b", "d"]);
  });

  test("loses its last scene after a wait, and is not saved over meanwhile", async () => {
    const desk = running(TEXT);
    desk.write(upTo(TEXT, "  - name: Two"));
    await expect(desk.source.save(desk.mix)).rejects.toThrow("its end is missing");
    desk.wait();
    expect(desk.mix.scenes.map(({ name }) => name)).toEqual(["One"]);
  });

  test("is applied at once at a start, if it was written long ago", () => {
    const desk = running(PLAIN);
    writeFileSync(desk.file, upTo(PLAIN, "  c:"));
    utimesSync(desk.file, 1, 1);
    desk.restart();
    expect(desk.mix.tracks.has("c")).toBe(false);
  });

  test("opens a mute only after a warning and a second save", () => {
    const desk = running(TEXT);
    desk.write(PLAIN);
    desk.wait();
    expect([desk.mix.muteGroups.size, desk.warnings[0]]).toEqual([1, expect.stringMatching("save it once more")]);
    desk.write(PLAIN);
    desk.wait();
    expect(desk.mix.muteGroups.size).toBe(0);
  });

  test("keeps the moves that were made while its end was missing", () => {
    const desk = running(PLAIN);
    desk.write(upTo(PLAIN, "  c:").replace("input: 1,", "input: 1, fader: -5,"));
    desk.wait();
    desk.mix.tracks.get("a").fader = -12;
    desk.write(PLAIN.replace("input: 1,", "input: 1, fader: -5,"));
    expect([...desk.mix.tracks.values()].map(({ fader }) => fader)).toEqual([0, -12, -40, -30]);
  });

  test("is looked at again by the watcher once the wait is over", () => {
    const desk = running(PLAIN);
    vi.useFakeTimers();
    const onSaved = vi.fn();
    onTestFinished(desk.source.watch(onSaved));
    vi.runAllTimers();
    desk.write(upTo(PLAIN, "  c:"));
    vi.runAllTimers();
    expect(onSaved).toHaveBeenCalledTimes(2);
  });
});

describe("a file that gets a new inode, and has lost its last mute", () => {
  const [muted, open] = [`${PLAIN}    mute: true\n`, PLAIN];
  /** Resolves to the desk once the watcher has looked at what `replace` left. */
  async function replaced(replace) {
    const desk = running(muted);
    await new Promise((resolve) => {
      onTestFinished(desk.source.watch(resolve));
      replace(desk.file);
    });
    desk.wait();
    return desk;
  }

  test("is applied with no warning if it was renamed into place", async () => {
    const { mix, warnings } = await replaced((file) => {
      writeFileSync(`${file}.new`, open);
      renameSync(`${file}.new`, file);
    });
    expect([mix.tracks.get("c").mute, warnings]).toEqual([false, []]);
  });

  test.runIf(process.platform === "linux")("is held if it was written after the old one was moved away", async () => {
    const { mix, warnings } = await replaced((file) => {
      renameSync(file, `${file}~`);
      writeFileSync(file, open);
    });
    expect([mix.tracks.get("c").mute, warnings]).toEqual([true, [expect.stringMatching("half written")]]);
  });
});

test.each([
  ["the same number", `${PLAIN}    fader: -30`, `${PLAIN}    fader: -3`],
  ["a new number", `${PLAIN}    fader: -30\n`, `${PLAIN}    fader: -2`],
])("a text that stops inside %s is held", (_, text, cut) => {
  const desk = running(text);
  desk.write(cut);
  desk.wait();
  expect(desk.mix.tracks.get("c").fader).toBe(-30);
});

test.each([
  ["a track from the middle is deleted", PLAIN.replace("  a: { input: 1, to: [main] }\n", "")],
  ["a track is added at the end", `${PLAIN}  d: { input: 4 }`],
  ["the last line is changed", PLAIN.replace("to:\n      - main", "to: []")],
  ["a last line is typed, with no line end", `${PLAIN}    pan: 0.5`],
  ["the last number is shortened", `${PLAIN}    fader: -3\n`, `${PLAIN}    fader: -30\n`],
  ["the last number is changed in a file with no line end", `${PLAIN}    fader: -20`, `${PLAIN}    fader: -30`],
  ["the last track is renamed", PLAIN.replace("  c:", "  keys:")],
  ["the last scene is renamed", TEXT.replace("Two", "Finale"), TEXT],
])("an edit is applied at once when %s", (_, edited, text = PLAIN) => {
  const desk = running(text);
  desk.write(edited);
  expect(desk.source.text).toBe(edited);
});

describe("the large show with 500 scenes", () => {
  const show = largeShow(500);
  const someScenes = ({ scenes }) => [scenes.length, scenes[0], scenes[250], scenes[499]];

  test("is saved and opened, and a hand edit brings only the scene that it changes", async () => {
    const text = showText({ ...show, scenes: [] }, "");
    const source = new ShowSource(scratch()("show.yaml", text), text);
    await source.save(show);
    expect(isSame(someScenes(loadShow(source.path)), someScenes(show))).toBe(true);

    writeFileSync(
      source.path,
      readFileSync(source.path, "utf8").replace("Scene 9\n    tempo: 120", "Scene 9\n    tempo: 99"),
    );
    await source.readAhead();
    const apply = vi.fn();
    source.mergeChanges(show, apply);
    const changed = apply.mock.calls[0][0].scenes.filter((scene) => !show.scenes.includes(scene));
    expect(changed.map((scene) => [scene.name, mixOf(scene).tempo])).toEqual([["Scene 9", 99]]);
  }, 120_000);

  test("is kept as a copy that opens", () => {
    const kept = loadShow(scratch()("kept-1.yaml", showText(show, "A saved mix.")));
    expect(isSame(someScenes(kept), someScenes(show))).toBe(true);
  }, 120_000);
});
