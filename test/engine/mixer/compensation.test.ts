import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { showText } from "../../../engine/storage/file/rewrite.js";
import {
  between,
  clickDb,
  constant,
  difference,
  frames,
  hits,
  impulse,
  joined,
  noise,
  peakDb,
  tone,
} from "../../rigs/audio/signals.js";
import { APPENDIX_A, APPENDIX_B, pathsOf, randomShows, referenceRig } from "../../rigs/engine/shows.js";
import { latent, mix, nullingPaths, parallelPaths, TestMixer } from "../../rigs/engine/test-mixer.js";

test("appendix A's three paths land together at 6060 samples", () => {
  expect(hits(mix(APPENDIX_A, [impulse(0.2)])[0])).toEqual([[6060, 0.375]]);
});

test("with compensation off, appendix A's three paths arrive separately", () => {
  const [out] = mix({ ...APPENDIX_A, pdc: { on: false } }, [impulse(0.2)]);
  expect(hits(out)).toEqual([2424, 3636, 6060].map((frame) => [frame, 0.125]));
});

test("/pdc/on switches compensation while the mixer runs", () => {
  const mixer = new TestMixer({ ...APPENDIX_A, pdc: { on: false } });
  for (const [on, arrivals] of [
    [1, [6060]],
    [0, [2424, 3636, 6060]],
    [1, [6060]],
  ]) {
    mixer.run([constant(0, 0.2)], [[0, "/pdc/on", on]]);
    expect(hits(mixer.run([impulse(0.2)])[0]).map(([frame]) => frame)).toEqual(arrivals);
  }
});

// The paths are counted from the paper's description of figure 4.
test.each([
  ["ins1", 0, 2, 0],
  ["ins2", 1, 4, 0],
  ["ins3", 2, 5, 1],
  ["s1", 3, 0, 1],
  ["s2", 4, 1, 0],
  ["master", 5, 1, 0],
])("appendix B: an impulse into %s leaves at 5547 samples by every path", (_, input, ...paths) => {
  const inputs = Array.from({ length: 6 }, (_input, index) => impulse(0.2, index === input ? 0.125 : 0));
  expect(mix(APPENDIX_B, inputs).map((out) => hits(out))).toEqual(
    paths.map((count) => (count ? [[5547, count / 8]] : [])),
  );
});

test("in a random routing each output carries one impulse, as late as its group's slowest path", () => {
  const level = 2 ** -10;
  fc.assert(
    fc.property(randomShows, fc.integer({ min: 16, max: 200 }), (show, block) => {
      const outputs = mix(show, [impulse(0.06, level)], { block });
      const paths = Object.keys(show.tracks).flatMap((id) => pathsOf(show, id));
      for (const [id, { output, delayGroup }] of Object.entries(show.tracks).filter(([, track]) => track.output)) {
        const latencies = paths
          .filter(({ last }) => show.tracks[last].delayGroup === delayGroup)
          .map(({ latency }) => latency);
        const audible = paths.filter(({ last, hops }) => last === id && hops.every(({ via }) => via === "send"));
        expect(hits(outputs[output - 1])).toEqual([[Math.max(...latencies), audible.length * level]]);
      }
    }),
    { seed: 2, numRuns: 60 },
  );
});

test("a monitor mix does not wait for the main mix", () => {
  const tracks = {
    vox: { input: 1, inserts: [latent(100)], to: { main: 0, wedge: { tap: "input" } } },
    wedge: { output: 2, delayGroup: "stage" },
    main: { inserts: [latent(2000)], output: 1 },
  };
  expect(mix({ tracks }, [impulse(0.1)]).map((out) => hits(out))).toEqual([[[2100, 0.125]], [[0, 0.125]]]);
});

test("bypassing an insert does not change the timing", () => {
  const mixer = new TestMixer(parallelPaths(latent(64)));
  for (const bypass of [0, 1, 0]) {
    mixer.run([constant(0, 0.05)], [[0, "/tracks/bus/inserts/latency/bypass", bypass]]);
    expect(hits(mixer.run([impulse(0.05)])[0])).toEqual([[64, 0.25]]);
  }
});

test("a key stays in step when its source's latency changes", () => {
  const keyed = (samples) => ({
    tracks: {
      a: { input: 1, inserts: [latent(samples)] },
      b: { input: 2, gate: { key: "a", threshold: -30, range: 120, attack: 0, hold: 0, release: 1 }, output: 1 },
    },
  });
  // The gate lets through only what arrives together with the key, or after it.
  const probe = [impulse(0.1, 0.5, 1000), joined(impulse(0.01, 0.25, 479), impulse(0.09, 0.125, 520))];
  const mixer = new TestMixer(keyed(0), 2);
  for (const samples of [900, 0]) {
    mixer.run([constant(0, 0.2), constant(0, 0.2)], [[0, "/tracks/a/inserts/latency/samples", samples]]);
    const heard = hits(mixer.run(probe)[0], 1e-4);
    expect(heard).toEqual([[1000 + samples, 0.125]]);
    expect(heard).toEqual(hits(mix(keyed(samples), probe)[0], 1e-4));
  }
});

test("latency that grows while running is compensated, with no click and no gap", () => {
  const events = [[0.2, "/tracks/bus/inserts/latency/samples", 1024]];
  const [sound] = mix(parallelPaths(latent(0)), [tone(200, -18, 0.5)], { events });
  expect(clickDb(sound)).toBeLessThan(-60);
  for (let start = 0; start < 0.49; start += 0.005)
    expect(peakDb(between(sound, start, start + 0.005))).toBeGreaterThan(-18);
  const [residue] = mix(nullingPaths(latent(0)), [noise(1, -12, 0.5)], { events });
  expect(peakDb(between(residue, 0.3))).toBeLessThan(-120);
});

test("a burst of latency changes ends in step, and its memory is used again", () => {
  const mixer = new TestMixer(nullingPaths(latent(0)));
  const burst = Array.from({ length: 400 }, (_, index) => [
    index / 200,
    "/tracks/bus/inserts/latency/samples",
    (index * 7919) % 9000,
  ]);
  const highestAddress = () => mixer.mixer.heap.allocate(1 << 20);
  const [first] = mixer.run([noise(1, -12, 3)], burst);
  expect(peakDb(between(first, 2.6))).toBeLessThan(-120);
  const before = highestAddress();
  mixer.run([noise(2, -12, 3)], burst);
  expect(highestAddress() - before).toBeLessThan((1 << 20) + 200_000);
});

test.each([
  latent(777),
  { type: "limiter" },
  { type: "limiter", lookahead: 10, ceiling: -30, bypass: true },
  { type: "linear-eq" },
  { type: "linear-eq", bands: [{ gain: 12 }], bypass: true },
])("a parallel path through %o nulls", (insert) => {
  const show = nullingPaths(insert);
  expect(peakDb(mix(show, [noise(1, -12, 0.3)])[0])).toBeLessThan(-120);
  expect(peakDb(mix({ ...show, pdc: { on: false } }, [noise(1, -12, 0.3)])[0])).toBeGreaterThan(-12);
});

test("a fader or mute reaches parallel paths in step, even if it is moving when the delay first appears", () => {
  const tracks = { a: { input: 1, to: ["bus"], output: 1 }, bus: { inserts: [latent(0)], output: 2 } };
  const events = [
    [0.095, "/tracks/a/fader", -3],
    [0.1, "/tracks/bus/inserts/latency/samples", 2048],
    [0.3, "/tracks/a/fader", -12],
    [0.4, "/tracks/a/mute", 1],
  ];
  const [direct, bussed] = mix({ tracks }, [tone(200, -6, 0.6)], { events });
  expect(clickDb(between(direct, 0.05))).toBeLessThan(-60);
  expect(peakDb(between(difference(direct, bussed), 0.2))).toBeLessThan(-110);
  expect([peakDb(between(direct, 0.38, 0.44)), peakDb(between(direct, 0.47))]).toEqual([
    expect.closeTo(-18, 1),
    -Infinity,
  ]);
});

test("a long latency that is removed again before it takes effect is never heard", () => {
  const events = [240_000, 64].map((samples, index) => [
    0.1 + index / 10,
    "/tracks/bus/inserts/latency/samples",
    samples,
  ]);
  expect(peakDb(between(mix(nullingPaths(latent(0)), [noise(1, -12, 6)], { events })[0], 0.3))).toBeLessThan(-120);
});

test("a track's own delay is applied, and grows without losing the audio in it", () => {
  const input = noise(1, -12, 1);
  const [out] = mix({ tracks: { a: { input: 1, delay: 10, output: 1 } } }, [input], {
    events: [[0.2, "/tracks/a/delay", 100]],
  });
  expect(between(out, 0.01, 0.28)).toEqual(between(input, 0, 0.27));
  expect(out.subarray(frames(0.33))).toEqual(between(input, 0.23, 0.9));
});

describe("sends that all wait for the main mix", () => {
  const LATE = 2000;
  const stage = {
    tracks: {
      a: { input: 1, to: ["main", "wedge"] },
      b: { input: 2, to: ["main", "wedge"] },
      c: { to: ["main", "wedge"] },
      wedge: { output: 1 },
      main: { inserts: [latent(LATE)], output: 2 },
    },
  };
  const edits = [
    [0.1, "/show/remove", "/tracks/b/to/main"],
    [0.3, "/show/add", "/tracks/talk { input: 2, to: [wedge] }"],
    [0.4, "/show/add", "/tracks/b/to/main"],
    [0.5, "/show/add", "/tracks/c/inserts { type: latency, samples: 0 }"],
  ];

  test("share one delay line for each mix", () => {
    const bytesWith = (inserts) => {
      const show = referenceRig();
      show.tracks.main.inserts = inserts;
      return new TestMixer(show, 64).mixer.heap.extend(0);
    };
    // 16 mixes and the insert's own few lines, where 1,024 sends would take 8 MB.
    expect(bytesWith([latent(LATE)]) - bytesWith([])).toBeLessThan(32 * LATE * 4);
  });

  test("keep every sample while another send is removed, or is added with no delay", () => {
    const input = noise(1, -12, 0.7);
    const [wedge] = mix(stage, [input, constant(0, 0.7)], { events: edits });
    expect(wedge.subarray(LATE)).toEqual(input.subarray(0, -LATE));
  });

  test("a send that leaves the shared delay keeps its level, and ends in step", () => {
    // 240 Hz has whole cycles in that latency, so only a gap or an overlap would show.
    const input = tone(240, -12, 0.3);
    const running = new TestMixer(stage, 2);
    const [wedge] = running.run([constant(0, 0.3), input], edits.slice(0, 1));
    expect(peakDb(between(difference(wedge, input), 0.05))).toBeLessThan(-100);
    running.run([constant(0, 0.1), constant(0, 0.1)]);
    expect(hits(running.run([impulse(0.1), impulse(0.1)])[0])).toEqual([[LATE, 0.25]]);
  });

  test.each([
    ["a latency that has just appeared", [0, 9600], [0.5, 0.52]],
    ["a latency that then goes", [9600, 0], [0.52, 0.5]],
    ["a latency that then grows", [9600, 14_400], [0.52, 0.5]],
    ["a latency that shrinks and then grows again", [28_800, 4800, 28_800], [0.7, 1, 0.8]],
  ])("a send keeps its level when it leaves the shared delay of %s", (_, [first, ...later], times) => {
    const tracks = {
      vox: { input: 1, to: { main: { tap: "input" }, wedge: 0 } },
      gtr: { to: ["main", "wedge"] },
      wedge: { output: 1 },
      main: { inserts: [latent(first)], output: 2 },
    };
    const changes = later.map((samples) => ["/tracks/main/inserts/latency/samples", samples]);
    const events = [...changes, ["/show/add", "/tracks/vox/inserts { type: latency, samples: 72 }"]]
      .map((edit, index) => [times[index], ...edit])
      .sort(([a], [b]) => a - b);
    const [wedge] = mix({ tracks }, [constant(0.25, 2)], { events });
    expect(peakDb(wedge.subarray(first).map((sample) => sample - 0.25))).toBeLessThan(-100);
  });

  test("end in step after any series of edits", () => {
    const edit = fc.constantFrom(
      ...["a", "b"].flatMap((id) => [
        ...["main", "wedge"].flatMap((to) =>
          ["add", "remove"].map((verb) => [`/show/${verb}`, `/tracks/${id}/to/${to}`]),
        ),
        ["/show/add", `/tracks/${id}/inserts { type: latency, samples: 300 }`],
        ["/show/change", `/tracks/${id}/to/wedge/tap input`],
      ]),
      ...[0, 700].map((samples) => ["/tracks/main/inserts/latency/samples", samples]),
      ...[0, 1].map((on) => ["/pdc/on", on]),
      ["/undo", 1],
    );
    fc.assert(
      fc.property(
        fc.array(fc.tuple(edit, fc.constantFrom(0.002, 0.03, 0.12)), { minLength: 8, maxLength: 12 }),
        (steps) => {
          const running = new TestMixer(stage, 2);
          const silence = (seconds) => running.run([constant(0, seconds), constant(0, seconds)]);
          for (const [[address, value], seconds] of steps) {
            try {
              running.mixer.set(address, value);
            } catch {
              // Some edits are refused, such as adding a send that exists.
            }
            silence(seconds);
          }
          silence(0.5);
          const probe = [impulse(0.06), impulse(0.06, 0.25)];
          const fresh = mix(showText(running.mixer.tree.show, ""), probe);
          expect(running.run(probe).map((out) => hits(out))).toEqual(fresh.map((out) => hits(out)));
        },
      ),
      { seed: 3, numRuns: 40 },
    );
  });
});
