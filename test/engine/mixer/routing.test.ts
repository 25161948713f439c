import { expect, test } from "vitest";
import { allCloseTo } from "../../rigs/audio/expectations.js";
import { constant, difference, gain, joined, noise, peakDb, tone } from "../../rigs/audio/signals.js";
import { mix, oneTrack, through } from "../../rigs/engine/test-mixer.js";

/** The level on each output, for steady levels on the inputs. */
const levels = (tracks, ...inputs) =>
  mix(
    { tracks },
    inputs.map((level) => constant(level)),
  ).map((out) => out.at(-1));

test("a track with no settings passes its input unchanged, from the first sample", () => {
  const input = noise(1, -1, 0.1);
  expect(through({}, input)).toEqual(input);
});

test.each([
  ["mono into stereo, centre", { input: 1 }, [1, 2], [0.4 * Math.SQRT1_2, 0.4 * Math.SQRT1_2]],
  [
    "mono into stereo, half right",
    { input: 1, pan: 0.5 },
    [1, 2],
    [0.4 * Math.cos((3 * Math.PI) / 8), 0.4 * Math.sin((3 * Math.PI) / 8)],
  ],
  ["mono into stereo, left", { input: 1, pan: -1 }, [1, 2], [0.4, 0]],
  ["stereo into stereo, centre", { input: [1, 2] }, [1, 2], [0.4, 0.2]],
  ["stereo into stereo, right", { input: [1, 2], pan: 1 }, [1, 2], [0, 0.2]],
  ["stereo into mono", { input: [1, 2], pan: 1 }, 1, [0.3]],
  ["mono into mono", { input: 1, pan: 1 }, 1, [0.4]],
  ["a mono input on a stereo track", { input: 2, stereo: true }, [1, 2], [0.2, 0.2]],
  ["crossed inputs", { input: [2, 1] }, [1, 2], [0.2, 0.4]],
])("each output has the right level for: %s", (_, source, output, expected) => {
  expect(levels({ a: { ...source, to: ["main"] }, main: { output } }, 0.4, 0.2)).toEqual(allCloseTo(...expected));
});

const tapped = (settings) => ({
  a: {
    input: 1,
    trim: 6,
    polarity: true,
    comp: { ratio: 1, makeup: -12 },
    fader: -20,
    output: 4,
    to: { i: { tap: "input" }, p: { tap: "pre" }, q: -3 },
    ...settings,
  },
  i: { output: 1 },
  p: { output: 2 },
  q: { output: 3 },
});

test("the three taps lie after the trim, after the processing and after the fader", () => {
  const expected = [6, -6, -29, -26].map((db) => expect.closeTo(-0.25 * gain(db), 4));
  expect(levels(tapped(), 0.25)).toEqual(expected);
});

test("mute silences every tap and the output", () => {
  expect(levels(tapped({ mute: true }), 0.25)).toEqual([0, 0, 0, 0]);
});

test("trim and polarity act on the input, and not on sends from other tracks", () => {
  expect(levels({ a: { input: 1, to: ["b"] }, b: { input: 2, trim: -20, polarity: true, output: 1 } }, 0.5, 1)).toEqual(
    allCloseTo(0.4),
  );
});

test("tracks that share an output are summed, up to full scale, and an unused output is silent", () => {
  const tracks = { a: { input: 1, output: [1, 3] }, b: { input: 2, output: 1 } };
  expect(levels(tracks, 0.25, 0.5)).toEqual([0.75, 0, 0.25]);
  expect(levels(tracks, -0.75, -0.5)).toEqual([-1, 0, -0.75]);
});

test("a fader at -inf, a send that is off, and an input that the device lacks are silent", () => {
  const tracks = {
    a: { input: 1, fader: "-inf", output: 1 },
    b: { input: 1, to: { c: { on: false } } },
    c: { input: 9, output: 2 },
  };
  expect(levels(tracks, 0.5)).toEqual([0, 0]);
});

test.each([1, 3, 4, 5, 256, 257, 300])("%i sends add up, while some are off and some glide", (count) => {
  const levelsDb = Array.from({ length: count }, (_, index) => (index % 5 === 4 ? -Infinity : -40 - (index % 7)));
  const channels = levelsDb.map((fader, index) => [`t${index}`, { input: 1, fader, to: ["main"] }]);
  const moved = levelsDb.map((db, index) => (index % 2 ? db : -50));
  const events = moved.map((db, index) => [0, `/tracks/t${index}/fader`, db]);
  const [out] = mix({ tracks: { ...Object.fromEntries(channels), main: { output: 1 } } }, [constant(0.25, 0.03)], {
    events,
  });
  const [from, to] = [levelsDb, moved].map((dbs) => dbs.reduce((sum, db) => sum + 0.25 * gain(db), 0));
  // A straight line over 20 ms.
  const line = out.map((_, frame) => from + (to - from) * Math.min(1, (frame + 1) / 960));
  expect(peakDb(difference(out, line))).toBeLessThan(-110);
});

const busy = (index) => ({
  hpf: { freq: 50 + 20 * index, slope: index % 2 ? 12 : 24 },
  gate: { threshold: -30 - index, hold: 10, release: 20 },
  eq: Array.from({ length: index % 7 }, (_, band) => ({ freq: 100 * (band + 1) ** 2, gain: 4 - band, q: 2 })),
  comp: index % 3 ? { threshold: -30 + index, attack: 1 + index } : undefined,
  delay: index % 4,
});
const programme = (seed) => joined(noise(seed, -12, 0.1), noise(seed, -60, 0.1), tone(100 * seed, -12, 0.1));

test("tracks in one lane group do not affect each other", () => {
  const tracks = Array.from({ length: 9 }, (_, index) => ({ ...busy(index), stereo: index % 4 === 1 }));
  const inputs = tracks.map((_, index) => programme(index + 1));
  const together = mix(
    {
      tracks: Object.fromEntries(
        tracks.map((track, index) => [`t${index}`, { ...track, input: index + 1, output: index + 1 }]),
      ),
    },
    inputs,
  );
  for (const [index, track] of tracks.entries()) {
    expect(peakDb(difference(together[index], through(track, inputs[index])))).toBeLessThan(-120);
  }
});

test.each([16, 17, 63, 65, 100, 1000, 4096])("blocks of %i frames sound exactly like blocks of 64", (block) => {
  const inserts = [
    { type: "limiter", ceiling: -20 },
    { type: "linear-eq", length: 20, bands: [{ gain: 6 }] },
    { type: "latency", samples: 5 },
  ];
  const show = oneTrack({ ...busy(5), input: [1, 2], output: [1, 2], inserts });
  const inputs = [programme(1), programme(2)];
  expect(mix(show, inputs, { block })).toEqual(mix(show, inputs));
});
