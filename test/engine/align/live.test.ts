/** Alignment groups in the real mixer. */
// Tier: slow
import { describe, expect, test, vi } from "vitest";
import { ThreadAnalyser } from "../../../engine/align/analyser.js";
import { LiveAlignment } from "../../../engine/align/live.js";
import { Estimator } from "../../../engine/estimator/estimator.js";
import { delayed, drum, scaled } from "../../rigs/audio/microphones.js";
import {
  between,
  clickDb,
  constant,
  difference,
  hits,
  impulse,
  joined,
  noise,
  peakDb,
  responseDb,
  rmsDb,
  tone,
} from "../../rigs/audio/signals.js";
import { latent, mix, TestMixer } from "../../rigs/engine/test-mixer.js";
import { until } from "../../rigs/wait.js";

const MEASURE = [[0, "/align/g/measure", true]];
const SOURCE = noise(1, -20, 5);
const ms = (frames) => frames / 48;

/** Tracks a, b and so on, each from its own input to its own output. */
function showWith(group, count = 2, settings = {}) {
  const ids = ["a", "b", "c"].slice(0, count);
  const tracks = Object.fromEntries(
    ids.map((id, index) => [id, { input: index + 1, output: index + 1, ...settings[id] }]),
  );
  return { tracks, align: { g: { tracks: ids, ...group } } };
}

function rigOf(show, inputs = 2) {
  const rig = new TestMixer(show, inputs, { block: 256 });
  rig.value = (path) => rig.read(`/align/g/${path}`);
  rig.offsetFrames = (id) => rig.value(`tracks/${id}/offset`) * 48;
  /** Applies the events, and returns the `[frame, value]` pairs of each track's impulse response. */
  rig.probe = (events = []) => {
    rig.run(Array(inputs).fill(constant(0, 0.1)), events);
    return rig.run(Array(inputs).fill(impulse(0.05))).map((output) => hits(output));
  };
  return rig;
}

describe("a stored alignment", () => {
  const stored = { on: true, tracks: { a: {}, b: { offset: ms(48), inverted: true }, c: { offset: ms(-96) } } };

  test("delays every track to match the latest, and each bypass affects only its own track", () => {
    const rig = rigOf(showWith(stored, 3), 3);
    expect(rig.probe()).toEqual([[[48, 0.125]], [[0, -0.125]], [[144, 0.125]]]);
    expect(["a", "b", "c"].map((id) => rig.value(`tracks/${id}/delay`))).toEqual([1, 0, 3]);
    expect(rig.probe([[0, "/align/g/tracks/b/bypass", 1]])).toEqual([[[48, 0.125]], [[0, 0.125]], [[144, 0.125]]]);
    expect(rig.probe([[0, "/align/g/on", 0]])).toEqual(Array(3).fill([[0, 0.125]]));
    expect(
      rig.probe([
        [0, "/align/g/on", 1],
        [0, "/align/g/tracks/b/bypass", 0],
        [0, "/align/g/reset", 1],
      ]),
    ).toEqual(Array(3).fill([[0, 0.125]]));
  });

  test("applies from the first sample, on both sides, after the input tap, and adds to the track's own delay", () => {
    const show = {
      tracks: {
        a: { input: [1, 1], output: [1, 2], delay: 1, to: { tap: { tap: "input" } } },
        b: {},
        tap: { output: 3 },
      },
      align: { g: { on: true, tracks: { a: {}, b: { offset: 2 } } } },
    };
    expect(mix(show, [impulse(0.01)]).map((output) => hits(output))).toEqual([
      [[144, 0.125]],
      [[144, 0.125]],
      [[0, 0.125]],
    ]);
  });

  test.each([0.5, 3.3, 100.5, 47_999.5])(
    "a delay of %f samples costs under 0.02 dB at 16 kHz, in any block",
    (frames) => {
      const show = showWith({ on: true, tracks: { a: {}, b: { offset: ms(frames) } } });
      const [[a, b], [other]] = [64, 37].map((block) => mix(show, [impulse(1.1, 1), impulse(1.1, 1)], { block }));
      const centre = (samples) => samples.reduce((sum, sample, frame) => sum + sample * frame, 0);
      expect(Math.abs(responseDb(a, 16_000))).toBeLessThan(0.02);
      expect(centre(a) - centre(b)).toBeCloseTo(frames, 1);
      expect(peakDb(difference(a, other))).toBe(-Infinity);
    },
  );

  test("no change makes a click, even when changes overlap", () => {
    const changes = [
      ["on", 1],
      ["tracks/b/offset", 2.51],
      ["tracks/a/inverted", 1],
      ["tracks/b/offset", 0.01],
      ["tracks/a/bypass", 1],
      ["tracks/a/bypass", 0],
      ["tracks/b/offset", -47.3],
      ["on", 0],
      ["on", 1],
      ["reset", 1],
    ];
    for (const spacing of [0.0513, 0.007]) {
      const events = changes.map(([path, value], index) => [0.3 + index * spacing, `/align/g/${path}`, value]);
      const outputs = mix(showWith({}), [tone(200, -12, 1), tone(200, -12, 1)], { events });
      for (const output of outputs) expect(clickDb(between(output, 0.25))).toBeLessThan(-52);
    }
  });
});

describe("measure", () => {
  test("proposes an offset, changes nothing until it is on, and then removes the comb filter", () => {
    const rig = rigOf(showWith({}, 2, { b: { output: 1 } }));
    const late = scaled(delayed(SOURCE, 100.4), -1);
    const [combed] = rig.run([SOURCE, late], MEASURE);
    expect(peakDb(combed.map((sample, frame) => sample - SOURCE[frame] - late[frame]))).toBeLessThan(-120);
    expect([rig.value("measuring"), rig.value("tracks/b/status")]).toEqual([false, "sure"]);
    expect(rig.notes).toEqual(["align g: b is 2.092 ms after a, and inverted. Switch /align/g/on to apply it."]);

    const click = impulse(0.1, 0.25, 1000);
    const notchesHz = Array.from({ length: 33 }, (_, index) => ((index + 1) * 48_000) / 100.4);
    const notchesDb = (events) => {
      rig.probe(events);
      const [sum] = rig.run([click, scaled(delayed(click, 100.4), -1)]);
      return notchesHz.map((hz) => responseDb(sum, hz) - responseDb(scaled(click, 2), hz));
    };
    expect(Math.max(...notchesDb([]))).toBeLessThan(-30);
    expect(Math.min(...notchesDb([[0, "/align/g/on", 1]]))).toBeGreaterThan(-0.1);
  });

  test("says why it has no answer for a track, keeps listening, and leaves that track alone", () => {
    const rig = rigOf(showWith({ on: true, reference: "b" }, 3), 3);
    const [first, other] = [noise(1, -20, 10.5), noise(2, -20, 10.5)];
    rig.run([delayed(first, 96), first, other], MEASURE);
    expect([rig.value("measuring"), rig.value("tracks/c/status")]).toEqual([true, "unrelated"]);
    expect(rig.notes.at(-1)).toMatch("no answer yet for c: it has too little in common with the reference.");
    expect(rig.probe([[0, "/align/g/stop", 1]])).toEqual([[[0, 0.125]], [[96, 0.125]], [[0, 0.125]]]);
    expect(rig.value("measuring")).toBe(false);
  });

  test.each([
    ["silence", constant(0, 3)],
    ["tone", tone(1000, -20, 3)],
  ])("keeps an earlier result through %s", (status, sound) => {
    const rig = rigOf(showWith({ tracks: { a: {}, b: { offset: 1 } } }));
    rig.run([sound, sound], MEASURE);
    expect([rig.value("tracks/b/status"), rig.value("tracks/b/offset"), rig.value("measuring")]).toEqual([
      status,
      1,
      true,
    ]);
  });

  test("gives an answer after one short burst of sound", () => {
    const rig = rigOf(showWith({}));
    const burst = joined(between(SOURCE, 0, 0.7), constant(0, 2.5));
    rig.run([burst, delayed(burst, 100)], MEASURE);
    expect([rig.value("measuring"), rig.offsetFrames("b")]).toEqual([false, expect.closeTo(100, 1)]);
  });

  test("finds the offset and the polarity of a drum", () => {
    const rig = rigOf(showWith({}));
    rig.run([drum(1, 4), scaled(drum(2, 4, { lateFrames: 20, ringHz: 310 }), -1)], MEASURE);
    expect([Math.abs(rig.offsetFrames("b") - 20) < 3, rig.value("tracks/b/inverted")]).toEqual([true, true]);
  });

  test("is not affected by its own correction, by delay compensation or by another group", () => {
    const show = showWith({ on: true, tracks: { a: {}, b: { offset: 7, inverted: true } } }, 2, {
      a: { inserts: [latent(500)] },
    });
    Object.assign(show.tracks, { x: { input: 1 }, y: { input: [3, 3] } });
    show.align.h = { tracks: ["x", "y"] };
    const rig = rigOf(show, 3);
    const [a, b] = rig.run(
      [SOURCE, delayed(SOURCE, 30), delayed(SOURCE, -480)],
      [...MEASURE, [0, "/align/h/measure", 1]],
    );
    expect(rig.offsetFrames("b")).toBeCloseTo(30, 2);
    expect(rig.mixer.tree.show.align.get("h").tracks.get("y").offset).toBeCloseTo(-10, 3);
    expect(rmsDb(between(difference(a, b), 3))).toBeLessThan(-100);
  });

  test("offers the impulse response before and after, until it is reset", () => {
    const rig = rigOf(showWith({}));
    rig.run([SOURCE, scaled(delayed(SOURCE, -480), -1)], MEASURE);
    const { track, picture } = rig.alignment.pictures[1];
    const peakOf = (points) =>
      hits(points, 0.5).map(([point, value]) => [(point - (points.length - 1) / 2) * picture.stepMs, value]);
    expect([track, peakOf(picture.before), peakOf(picture.after)]).toEqual(["b", [[-10, -1]], [[0, 1]]]);
    rig.probe([[0, "/align/g/reset", 1]]);
    expect(rig.alignment.pictures[1].picture).toBeUndefined();
  });
});

describe("follow", () => {
  /** Each stretch is `[seconds, offset in frames, level in dB]`. Returns the stored offset after each one. */
  function follow(...stretches) {
    const rig = rigOf(showWith({ follow: true, on: true }));
    return stretches.map(([seconds, offsetFrames, levelDb = -20], index) => {
      const source = noise(index + 1, levelDb, seconds);
      rig.run([source, offsetFrames === undefined ? noise(99, levelDb, seconds) : delayed(source, offsetFrames)]);
      return Math.round(rig.offsetFrames("b"));
    });
  }

  test("tracks a microphone that has moved, but only after a few seconds", () => {
    expect(follow([3, 100], [2, 160], [6, 160])).toEqual([100, 100, 160]);
  });

  test("keeps its offset through a loud passing sound, a pause, room noise and unrelated sound", () => {
    expect(follow([3, 100], [1, -300, -3], [6, 100], [8, -300, -60], [7, undefined])).toEqual(Array(5).fill(100));
  });
});

test("follow stays with a source through its pauses, when only spill is heard", () => {
  const rig = rigOf(showWith({ follow: true }));
  const spill = noise(2, -45, 10);
  rig.run([SOURCE, delayed(SOURCE, 100)]);
  rig.run([spill, delayed(spill, -250)]);
  expect(rig.offsetFrames("b")).toBeCloseTo(100, 1);
});

test("a measurement that waits for a dead microphone does not stop the others being followed", () => {
  const rig = rigOf(showWith({ follow: true }, 3), 3);
  const later = noise(2, -20, 8);
  rig.run([SOURCE, delayed(SOURCE, 100), constant(0, 5)], MEASURE);
  rig.run([later, delayed(later, 160), constant(0, 8)]);
  expect([rig.value("measuring"), rig.offsetFrames("b")]).toEqual([true, expect.closeTo(160, 1)]);
});

describe("the analysis does not interrupt the audio", () => {
  test("it runs on another thread, and the mixer processes blocks meanwhile", async () => {
    const heardHere = vi.spyOn(Estimator.prototype, "addSamples");
    const rig = rigOf(showWith({}));
    rig.alignment = new LiveAlignment(rig.mixer, new ThreadAnalyser(), () => {});
    const late = delayed(SOURCE, 100);
    // All of this sound is mixed before the thread's first answer can have been read.
    rig.run([between(SOURCE, 0, 2.4), between(late, 0, 2.4)], MEASURE);
    expect(rig.value("tracks/b/status")).toBe("listening");
    await until(() => rig.alignment.poll() ?? !rig.value("measuring"));
    expect(rig.offsetFrames("b")).toBeCloseTo(100, 1);
    expect(heardHere).not.toHaveBeenCalled();
  });

  test("an analysis that falls behind misses sound, and one that fails leaves the correction in place", () => {
    const rig = rigOf(showWith({ follow: true, on: true, tracks: { a: {}, b: { offset: 1 } } }));
    const analyser = { isBehind: true, send: vi.fn(), take: vi.fn(() => []) };
    rig.alignment = new LiveAlignment(rig.mixer, analyser, (message) => rig.notes.push(message));
    rig.probe();
    analyser.isBehind = false;
    rig.probe();
    expect(analyser.send.mock.calls.slice(1, 3).map(([{ captured }]) => captured.followsGap)).toEqual([true, false]);
    analyser.take.mockImplementationOnce(() => {
      throw new Error("out of memory");
    });
    expect(rig.probe()).toEqual([[[48, 0.125]], [[0, 0.125]]]);
    expect([rig.value("follow"), rig.notes]).toEqual([
      false,
      [expect.stringMatching("stopped listening.*out of memory")],
    ]);
  });

  test("after a gap in the output, the sound fades back in", () => {
    const rig = rigOf(showWith({}));
    const { heap } = rig.mixer;
    heap.write(heap.root.hasHadGap, 1);
    const [output] = rig.run([constant(0.96, 0.05), constant(0, 0.05)]);
    const line = joined(
      Array.from({ length: 960 }, (_, frame) => (frame + 1) / 1000),
      constant(0.96, 0.03),
    );
    expect(peakDb(difference(output, line))).toBeLessThan(-100);
  });
});
