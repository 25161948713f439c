/** Tests that every effect must pass. */
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EFFECTS } from "../../../engine/effects/index.js";
import { isAdjustable } from "../../../engine/params/parameter.js";
import { valueAt } from "../../../engine/params/taper.js";
import { latencyReport } from "../../../engine/show/routing/latency-report.js";
import {
  between,
  clickDb,
  constant,
  difference,
  fadedTone,
  hits,
  impulse,
  joined,
  noise,
  peakDb,
  rmsDb,
  tone,
} from "../../rigs/audio/signals.js";
import {
  latent,
  mix,
  monoToStereo,
  nullingPaths,
  oneTrack,
  showOf,
  stereoTrack,
  TestMixer,
  treeOf,
} from "../../rigs/engine/test-mixer.js";
import { describeWith } from "../../rigs/runner/requirements.js";

const OWN = EFFECTS.filter(({ isThirdParty }) => !isThirdParty);
const DEFAULTS = OWN.map(({ type }) => ({ type }));
const PRESETS = OWN.flatMap(({ type, presets }) => Object.keys(presets).map((preset) => ({ type, preset })));
const SWH_LIMITER = { type: "ladspa", plugin: "fastLookaheadLimiter" };

function expectDeclaredLatency(insert, rate) {
  for (const bypass of [false, true]) {
    const show = oneTrack({ inserts: [{ ...insert, bypass }], stereo: true });
    const declared = latencyReport(showOf(show, rate), rate).groups.main;
    const [out] = mix(show, [impulse(0.2)], { rate });
    // What follows the first sound is the effect's tail, and not latency.
    expect(hits(out)[0][0]).toBe(declared);
    if (bypass || declared > 0) expect(hits(out)).toEqual([[declared, expect.closeTo(0.125, 5)]]);
  }
}

describe.each([44_100, 48_000, 96_000])("at %i Hz", (rate) => {
  test.each([
    ...DEFAULTS,
    { type: "limiter", lookahead: 0 },
    { type: "limiter", lookahead: 7 },
    { type: "latency", samples: 0 },
    { type: "linear-eq", length: 33 },
    { type: "bitmangler", hpf: 100, lpf: 5000 },
    { type: "hostdelay", time: 50, path: [{ type: "limiter" }], loop: [{ type: "linear-eq", length: 10 }] },
  ])("%j declares the latency that its impulse shows", (insert) => expectDeclaredLatency(insert, rate));

  describeWith(["swh"], "with swh-plugins", () => {
    test.each([SWH_LIMITER, { type: "ladspa", plugin: "amp" }])(
      "%j declares the latency that its impulse shows",
      (insert) => expectDeclaredLatency(insert, rate),
    );
  });
});

function expectNull(insert) {
  for (const bypass of [false, true]) {
    const input = noise(1, -12, 0.5);
    expect(peakDb(mix(nullingPaths({ ...insert, bypass }), [input])[0]) - peakDb(input)).toBeLessThan(-70);
  }
  const uncompensated = mix(nullingPaths({ ...insert, compensate: false }), [noise(1, -12, 0.5)]);
  expect(peakDb(uncompensated[0])).toBeGreaterThan(-12);
}

test.each([{ type: "limiter" }, { type: "linear-eq" }])("%j nulls against a dry path, active and bypassed", expectNull);

describeWith(["swh"], "swh's limiter", () => {
  test("nulls against a dry path, active and bypassed", () => expectNull(SWH_LIMITER));
});

describe("at its defaults and with each factory preset", () => {
  const burst = joined(noise(1, -12, 0.5), constant(0, 1));

  test.each([...DEFAULTS, ...PRESETS])("%j has a usable level, and sounds the same at any block size", (insert) => {
    const [out, other] = [64, 37].map((block) => joined(...monoToStereo(insert, burst, { block })));
    expect(rmsDb(out) - rmsDb(burst)).toBeGreaterThan(-21);
    expect(rmsDb(out) - rmsDb(burst)).toBeLessThan(7);
    expect(peakDb(difference(out, other))).toBeLessThan(-120);
  });

  test.each(["reverb", "echo", "replicator", "hostdelay"])(
    "%s is heard after its input ends, below the dry sound",
    (type) => {
      const [out] = monoToStereo({ type }, burst);
      const tailDb = rmsDb(between(out, 0.55, 0.7)) - rmsDb(between(out, 0, 0.1));
      expect(tailDb).toBeGreaterThan(-24);
      expect(tailDb).toBeLessThan(-3);
    },
  );
});

/** Every effect, with an item in each of its lists, so that all its addresses exist. */
const FULL = [
  ...DEFAULTS.filter(({ type }) => !/eq|latency|hostdelay/.test(type)),
  { type: "eq", bands: [{ gain: 3 }] },
  { type: "hostdelay", loop: [{ type: "gain" }], path: [{ type: "hostdelay", loop: [{ type: "reverb" }] }] },
];
const adjustable = (show) =>
  [...treeOf(show).parameters.values()].filter(({ spec, location }) => location && isAdjustable(spec));

describe.each(FULL)("$type", (insert) => {
  test("stays finite and bounded for any parameter values, set in any order", () => {
    // The low fader keeps the output's own clamp at full scale from hiding the result.
    const show = oneTrack({ input: [1, 2], output: [1, 2], inserts: [insert], fader: -125 });
    const parameters = adjustable(show);
    const travel = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 0, max: 1, noNaN: true }));
    const mixes = fc.array(fc.array(travel, { minLength: parameters.length, maxLength: parameters.length }), {
      minLength: 3,
      maxLength: 3,
    });
    fc.assert(
      fc.property(mixes, fc.constantFrom(8000, 48_000, 192_000), (travels, rate) => {
        const events = travels.flatMap((values, turn) =>
          parameters.map(({ address, spec }, index) => [turn * 0.1, address, valueAt(spec, values[index])]),
        );
        const running = new TestMixer(show, 2, { rate });
        for (const out of running.run([noise(1, 0, 0.3), constant(1, 0.3)], events))
          expect(peakDb(out)).toBeLessThan(-30);
        expect(running.mixer.faults.takeNew()).toEqual([]);
      }),
      { seed: 1, numRuns: 12 },
    );
  });

  // The parameters that are left out add treble by design. Gains stop at 6 dB, or the output would clip.
  const smooth = adjustable(stereoTrack(insert)).filter(({ key }) => !/bits|error|lookahead/.test(key));
  test.each(smooth.map((parameter) => [parameter.address, parameter]))("%s leaves no click", (address, { spec }) => {
    const most = spec.unit === "dB" ? Math.min(spec.max, 6) : valueAt(spec, spec.unit === "" ? 0.9 : 0.8);
    const values = [valueAt(spec, 0), spec.kind === "number" ? most : valueAt(spec, 1), valueAt(spec, 0), spec.default];
    const events = values.map((value, index) => [0.3 + index * 0.1513, address, value]);
    const outputs = monoToStereo(insert, fadedTone(200, -18, 1.2), { events });
    for (const out of outputs) expect(clickDb(between(out, 0.25))).toBeLessThan(-52);
  });
});

test("effect tails end in exact silence, with no denormal numbers on the way", () => {
  const inserts = [
    { type: "bitmangler", shape: "tanh", hpf: 50, lpf: 3000 },
    { type: "reverb", decay: 300 },
    { type: "replicator", lines: [{ time: 5, feedback: 0.7, lpf: 900 }] },
    { type: "hostdelay", time: 3.33, feedback: 0.8, loop: [{ type: "eq", preset: "dark" }] },
  ];
  const running = new TestMixer(stereoTrack(...inserts), 2, { block: 480 });
  const { heap } = running.mixer;
  const topAddress = heap.allocate(1 << 16);
  const words = heap.words.subarray(0, topAddress / 4);
  const denormalPlaces = () =>
    [...words.keys()].filter((index) => (words[index] << 1) >>> 24 === 0 && words[index] << 1 !== 0);
  let [out] = running.run([impulse(0.1, 1), impulse(0.1, 1)]);
  // Addresses and counts look like denormals too, but they are there from the start.
  const counts = denormalPlaces().length;
  for (let step = 0; step < 12; step++) {
    [out] = running.run([constant(0, 0.25), constant(0, 0.25)]);
    expect(denormalPlaces().length).toBeLessThan(counts + 16);
  }
  expect(peakDb(out)).toBe(-Infinity);
});

describe("eq, gate and comp as inserts", () => {
  const inputs = [joined(noise(1, -6, 0.1), noise(2, -60, 0.2)), noise(3, -40, 0.3), tone(50, -6, 0.3)];
  const bands = [
    { freq: 300, gain: 6 },
    { type: "high-cut", freq: 5000 },
  ];

  test.each([
    ["eq", bands, { bands }],
    ["gate", { threshold: -20 }],
    ["comp", { threshold: -30, makeup: 3 }],
    ["comp", { threshold: -30, key: "kick" }],
    ["gate", { threshold: -7, hold: 0, release: 2, key: "kick" }],
  ])("%s %j sounds the same as the strip's section, in mono and stereo", (type, settings, own = settings) => {
    for (const width of [1, [1, 2]]) {
      const [inTrack, inserted] = [{ [type]: settings }, { inserts: [{ type, ...own }] }].map((processing) =>
        joined(...mix({ tracks: { a: { input: width, output: width, ...processing }, kick: { input: 3 } } }, inputs)),
      );
      expect(peakDb(difference(inTrack, inserted))).toBeLessThan(-130);
    }
  });

  const gate = { type: "gate", key: "trigger", threshold: -30, range: 120, attack: 0, hold: 0, release: 1 };
  test.each([
    ["after a latent insert", [latent(1000), gate], []],
    ["between two latent inserts", [latent(1000, "a"), gate, latent(700, "b")], []],
    ["whose key is later still", [latent(1000), gate], [latent(3000)]],
    [
      "inside a host",
      [latent(1000), { type: "hostdelay", time: 0.25, feedback: 0, mix: 1, path: [gate] }],
      [latent(300)],
    ],
  ])("a key arrives in step with the audio at a gate %s", (_, inserts, keyInserts) => {
    const show = { tracks: { a: { input: 1, inserts, output: 1 }, trigger: { input: 2, inserts: keyInserts } } };
    const { groups } = latencyReport(showOf(show), 48_000);
    const [out] = mix(show, [constant(0.5, 0.2), impulse(0.2, 1, 2021)]);
    expect(hits(out, 0.01)[0][0]).toBe(2021 + groups.main);
    const own = inserts.reduce((sum, { samples = 0 }) => sum + samples, 0);
    expect(groups.main).toBe(Math.max(own, keyInserts[0]?.samples ?? 0));
  });
});
