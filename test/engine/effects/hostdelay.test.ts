import { describe, expect, test } from "vitest";
import { expectHits } from "../../rigs/audio/expectations.js";
import {
  between,
  constant,
  db,
  difference,
  frames,
  gain,
  hits,
  impulse,
  joined,
  noise,
  peakDb,
  responseDb,
  rmsDb,
  signal,
  tone,
} from "../../rigs/audio/signals.js";
import {
  latent,
  mix,
  monoToStereo,
  oneTrack,
  showOf,
  stereoTrack,
  TestMixer,
  throughInsert,
  valueIn,
} from "../../rigs/engine/test-mixer.js";

const ADDRESS = "/tracks/a/inserts/hostdelay";
const host = (settings) => ({ type: "hostdelay", feedback: 0.5, mix: 1, ...settings });
const mono = (settings, input, options) => throughInsert(host(settings), input, options);

/** The definition, a sample at a time: wet = path(delay(in + feedback·loop(wet))). */
function model({ delayFrames, feedback, mix = 1, path = (x) => x, loop = (x) => x }) {
  const line = Array(delayFrames).fill(0);
  return (x) => {
    const wet = path(line.shift());
    line.push(x + feedback * loop(wet));
    return (1 - mix) * x + mix * wet;
  };
}

function expectRepeats(samples, count, spacingFrames, levelOf) {
  const repeats = Array.from({ length: count }, (_, n) => [(n + 1) * spacingFrames, levelOf(n)]);
  expectHits(samples, repeats);
}

const expectSame = (actual, expected) => expect(peakDb(difference(actual, expected))).toBeLessThan(-110);

test("every repeat goes through the path, and all but the first through the loop", () => {
  const out = mono(
    { time: 10, path: [{ type: "gain", gain: -2 }], loop: [{ type: "gain", invert: true }] },
    impulse(0.045, 1),
  );
  expectRepeats(out, 4, 480, (n) => gain(-2) * (-0.5 * gain(-2)) ** n);
});

describe.each([16, 64, 1000, 4096])("in blocks of %i", (block) => {
  const input = noise(1, -12, 0.1);
  const saturator = { type: "bitmangler", shape: "tanh", drive: 12 };
  const saturate = (x) => Math.tanh(x * gain(12)) / gain(12);

  test.each([5, 6, 23, 67, 68, 500])("a delay of %i samples is exact", (delayFrames) => {
    const out = mono({ time: delayFrames / 48, feedback: 0.9, mix: 0.4, loop: [saturator] }, input, { block });
    expectSame(out, input.map(model({ delayFrames, feedback: 0.9, mix: 0.4, loop: saturate })));
  });

  test("nested hosts are exact", () => {
    const inner = host({ time: 7 / 48, feedback: 0.3, mix: 0.5, path: [saturator] });
    const inside = () => model({ delayFrames: 7, feedback: 0.3, mix: 0.5, path: saturate });
    const out = mono({ time: 30 / 48, path: [inner], loop: [inner] }, input, { block });
    expectSame(out, input.map(model({ delayFrames: 30, feedback: 0.5, path: inside(), loop: inside() })));
  });
});

describe("time", () => {
  test.each([0.1, 0.51, 10.01, 33.333])("a time of %d ms is not rounded to whole samples", (time) => {
    const out = mono({ time, feedback: 0 }, tone(3000, -6, 0.1));
    const expected = signal(0.1, (frame) => gain(-6) * Math.sin(2 * Math.PI * 3000 * (frame / 48_000 - time / 1000)));
    expect(peakDb(between(difference(out, expected), 0.05))).toBeLessThan(-100);
  });

  test("half a sample, the worst fraction, costs little treble and amplifies nothing", () => {
    const out = mono({ time: 100.5 / 48, feedback: 0 }, impulse(0.01, 1));
    expect(responseDb(out, 10_000)).toBeGreaterThan(-0.1);
    for (let hz = 0; hz <= 24_000; hz += 500) expect(responseDb(out, hz)).toBeLessThan(1e-5);
  });

  // Both moves shift the tone by half a cycle, so a crossfade passes through silence and a glide does not.
  const quietestDb = (time) => {
    const out = mono({ time: 100, feedback: 0 }, tone(1000, -6, 0.5), { events: [[0.2, `${ADDRESS}/time`, time]] });
    return Math.min(
      ...Array.from({ length: 300 }, (_, ms) => peakDb(between(out, 0.15 + ms / 1000, 0.151 + ms / 1000))),
    );
  };
  test("a small move glides, and a jump crossfades", () => {
    expect(quietestDb(102.5)).toBeGreaterThan(-6.2);
    expect(quietestDb(150.5)).toBeLessThan(-20);
  });

  test.each([99, 104.5, 250])("a move to %d ms ends exactly there", (time) => {
    const out = mono({ time: 100 }, impulse(0.5 + time / 400, 1, frames(0.5)), {
      events: [[0, `${ADDRESS}/time`, time]],
    });
    expectRepeats(between(out, 0.5), 2, time * 48, (n) => 0.5 ** n);
  });
});

describe("hosted latency", () => {
  test.each([
    ["the path", { path: [{ type: "limiter", lookahead: 5 }] }],
    ["the loop", { loop: [{ type: "linear-eq" }] }],
    ["both", { path: [latent(1000)], loop: [latent(700, "a"), latent(4296, "b")] }],
    ["a bypassed insert", { loop: [{ ...latent(700), bypass: true }] }],
  ])("in %s is subtracted from the delay, so every repeat is on the beat", (_, chains) => {
    const running = new TestMixer(oneTrack({ inserts: [host({ sync: true, bars: "1/16", ...chains })] }));
    expectRepeats(running.run([impulse(0.7, 0.5)])[0], 5, 6000, (n) => 0.5 ** (n + 1));
    expect(running.mixer.takeWarnings()).toEqual([]);
  });

  test("is subtracted after it changes too, unless the insert has compensation off", () => {
    const events = [[0, `${ADDRESS}/loop/latency/samples`, 900]];
    const out = mono({ time: 50, loop: [latent(100)] }, impulse(0.36, 1, frames(0.2)), { events });
    expectRepeats(between(out, 0.2), 3, 2400, (n) => 0.5 ** n);
    const uncompensated = mono({ time: 50, path: [{ ...latent(100), compensate: false }] }, impulse(0.16, 1));
    expectRepeats(uncompensated, 3, 2500, (n) => 0.5 ** n);
  });

  test("that is longer than the time gives one warning, and the repeats come as early as they can", () => {
    const running = new TestMixer(oneTrack({ inserts: [host({ time: 5, loop: [latent(476)] })] }));
    const { mixer } = running;
    const late = () => valueIn(mixer.tree, `${ADDRESS}/late`);
    expectHits(running.run([impulse(0.02, 1)])[0], [
      [240, 1],
      [720, 0.5],
    ]);
    expect([late(), mixer.takeWarnings()]).toEqual([
      5,
      [expect.stringMatching(/hostdelay: .*too short.*at least 10 ms/)],
    ]);
    mixer.set(`${ADDRESS}/time`, 6);
    expect([late(), mixer.takeWarnings()]).toEqual([4, []]);
    mixer.set(`${ADDRESS}/time`, 10);
    expect([late(), mixer.takeWarnings()]).toEqual([0, []]);
    mixer.set(`${ADDRESS}/loop/latency/samples`, 4796);
    expect(mixer.takeWarnings()).toEqual([expect.stringMatching("at least 100 ms")]);
  });
});

test("mono to stereo: a hosted pan places the repeats, and the dry sound stays in the middle", () => {
  const [left, right] = monoToStereo(
    host({ time: 10, feedback: 0, mix: 0.5, path: [{ type: "panorama", pan: 1 }] }),
    impulse(0.02, 1),
  );
  expectHits(left, [[0, 0.5]]);
  expectHits(right, [
    [0, 0.5],
    [480, 0.5],
  ]);
});

test("stereo: each side is delayed independently", () => {
  const settings = { time: 0.77, loop: [{ type: "eq", preset: "dark" }] };
  const inputs = [noise(1, -12, 0.05), noise(2, -12, 0.05)];
  expect(mix(stereoTrack(host(settings)), inputs)).toEqual(inputs.map((input) => mono(settings, input)));
});

describe("key: input", () => {
  const ducker = { type: "comp", key: "input", threshold: -32, ratio: 100, knee: 0, attack: 1, release: 20 };
  const phrase = joined(tone(500, -12, 1), constant(0, 0.5));

  test("a compressor in the path ducks the repeats while the input sounds, by its static curve", () => {
    const out = mono({ time: 400, feedback: 0, path: [ducker] }, phrase);
    expect(peakDb(between(out, 0.6, 1))).toBeCloseTo(-12 - 20 * 0.99, 0);
    expect(peakDb(between(out, 1.25, 1.4))).toBeCloseTo(-12, 1);
  });

  test("a compressor in the loop ducks only the feedback, which is the paper's dynamic delay", () => {
    const [ducked, plain] = [[ducker], []].map((loop) => mono({ time: 100, feedback: 0.7, loop }, phrase));
    expect(peakDb(between(ducked, 0.8, 1))).toBeCloseTo(-12 - db(1 - 0.7 * gain(-19.8)), 1);
    expect(peakDb(between(plain, 0.8, 1))).toBeGreaterThan(-3);
    expect(rmsDb(between(ducked, 1.4, 1.5)) - rmsDb(between(ducked, 1.3, 1.4))).toBeCloseTo(db(0.7), 1);
  });

  test("the key is the nearest host's input, exact to the sample wherever the chunk is split", () => {
    const gate = { type: "gate", key: "Input", threshold: -10, range: 120, attack: 0 };
    const input = signal(0.05, (frame) => (frame === 1003 ? 1 : 0.1));
    const out = mono({ time: 0.25, feedback: 0, path: [host({ time: 0.125, feedback: 0, path: [gate] })] }, input);
    expect(hits(out, 0.01)[0][0]).toBe(1003 + 12);
  });
});

test.each([
  ["a gain in the loop", { loop: [{ type: "gain", gain: 12 }] }, 1.25 + 0.5],
  ["a gain in the path", { path: [{ type: "gain", gain: 6 }] }, (1.25 + 0.5) * 2],
  ["a resonance", { loop: [{ type: "eq", bands: [{ gain: 30, q: 20 }] }] }, 1.25 + 0.5],
])("a loop above unity through %s is held near full scale", (_, chains, bound) => {
  const running = new TestMixer(oneTrack({ inserts: [host({ time: 1, feedback: 1, ...chains })], fader: -40 }));
  const [out] = running.run([noise(1, -6.03, 3)]);
  expect(peakDb(out) + 40).toBeLessThan(db(bound));
  expect(peakDb(between(out, 2.9)) + 40).toBeGreaterThan(0);
  expect(running.mixer.faults.takeNew()).toEqual([]);
});

test("a hosted insert that overflows is named by its address", () => {
  const path = [1, 2, 3, 4].map((id) => ({ type: "gain", id: `g${id}`, gain: 40 }));
  const running = new TestMixer(oneTrack({ inserts: [host({ time: 1, path })] }));
  expect(running.run([tone(1000, -6, 0.1)])[0].every(Number.isFinite)).toBe(true);
  expect(running.mixer.faults.takeNew()).toEqual([`${ADDRESS}/path/g4`]);
});

describe("in a show file", () => {
  const nested = (depth) =>
    depth === 0 ? { type: "gain" } : host({ time: 1, feedback: 0, path: [nested(depth - 1)] });

  test("hosts nest four deep, and the innermost insert has an address", () => {
    const events = [[0, `/tracks/a/inserts/${"hostdelay/path/".repeat(4)}gain/gain`, -20]];
    const out = throughInsert(nested(4), impulse(0.1, 1, 2000), { events });
    expectHits(out, [[2000 + 4 * 48, 0.1]]);
  });

  test.each([
    [nested(5), /inserts(\.1\.path){4}\.1: hosts are nested deeper than the limit of 4/],
    [nested(12), /deeper than the limit of 4/],
    [host({ loop: [{ type: "gain" }, { type: "gain" }] }), /loop\.2: two inserts are named "gain"/],
    [host({ loop: [{ type: "gain", gian: 1 }] }), /loop\.1\.gian: unknown key "gian". Did you mean "gain"/],
    [host({ path: Array.from({ length: 17 }, (_, id) => ({ type: "gain", id })) }), /limit of 16 inserts/],
    [host({ path: [latent(300_000, "a"), latent(300_000, "b")] }), /hostdelay\/path has 600000 samples.*limit of 10 s/],
    [host({ path: [{ type: "comp", key: "kik" }] }), /path\.1\.key: there is no track "kik"/],
    [{ type: "comp", key: "input" }, /inserts\.1\.key: there is no track "input"/],
    [
      host({ loop: [{ type: "gate", key: "main" }] }),
      /routing loop: .*main keys the inserts\/hostdelay\/loop\/gate of a/,
    ],
  ])("mistake %# is refused with its location", (insert, message) => {
    expect(() => showOf({ tracks: { a: { inserts: [insert], to: ["main"] }, main: {} } })).toThrow(message);
  });
});
