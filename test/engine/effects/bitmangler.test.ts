/** The formulas of Hummel (2016), with its two conversions from dB corrected. */
import { describe, expect, test } from "vitest";
import { expectHits } from "../../rigs/audio/expectations.js";
import {
  between,
  constant,
  correlation,
  db,
  difference,
  gain,
  impulse,
  noise,
  peakDb,
  responseDb,
  signal,
} from "../../rigs/audio/signals.js";
import { mix, oneTrack, spread, stereoTrack, TestMixer, through } from "../../rigs/engine/test-mixer.js";

const mono = (insert, input, options) => through({ inserts: [insert] }, input, options);
/** Every level from -0.99 to 0.99. */
const SWEEP = signal(0.1, (frame) => (0.99 * (frame - 2400)) / 2400);

function expectCurve(insert, formula, limitDb = -120) {
  expect(peakDb(difference(mono(insert, SWEEP), SWEEP.map(formula)))).toBeLessThan(limitDb);
}

/** Of a two-pole Butterworth filter by the bilinear transform, as in the Audio EQ Cookbook. */
function butterworthDb(type, cornerHz, hz) {
  const ratio = Math.tan((Math.PI * hz) / 48_000) / Math.tan((Math.PI * cornerHz) / 48_000);
  return -10 * Math.log10(1 + ratio ** (type === "lpf" ? 4 : -4));
}

function expectCuts(impulseResponse) {
  for (const hz of [75, 300, 1000, 3000, 12_000]) {
    const expected = butterworthDb("hpf", 300, hz) + butterworthDb("lpf", 3000, hz);
    expect(responseDb(impulseResponse, hz) - db(0.125)).toBeCloseTo(expected, 2);
  }
}

test.each([
  [{ gain: -6 }, 10 ** (-6 / 20)],
  [{ gain: 20 }, 10],
  [{ gain: -20, invert: true }, -0.1],
  [{ gain: -Infinity }, 0],
])("gain %j multiplies by %d", (settings, factor) => {
  expect(mono({ type: "gain", ...settings }, constant(0.05))[0]).toBeCloseTo(0.05 * factor, 6);
});

describe("panorama", () => {
  const gainsOf = (settings) => spread({ type: "panorama", ...settings }, constant(0.5)).map(([first]) => first / 0.5);
  const near = (values) => values.map((value) => expect.closeTo(value, 6));

  test.each([-1, -0.6, 0, 0.25, 1])("every curve and the pan law match their formulas at a pan of %d", (pan) => {
    const share = (pan + 1) / 2;
    const power = [Math.cos((share * Math.PI) / 2), Math.sin((share * Math.PI) / 2)];
    const curves = {
      linear: [1 - share, share],
      "equal-power": power,
      speaker: power.map((side) => side * Math.cos(Math.atan(pan / Math.sqrt(3)))),
    };
    for (const [curve, sides] of Object.entries(curves)) {
      expect(gainsOf({ pan, curve })).toEqual(near(sides));
      expect(gainsOf({ pan, curve, law: 4.5 })).toEqual(
        near(sides.map((side) => side * gain(-(1 - Math.abs(pan)) * 4.5))),
      );
    }
  });

  test("as in the paper, a linear centre is 6 dB down, and a hard pan on the speaker curve is 1.25 dB down", () => {
    expect(db(gainsOf({ curve: "linear" })[0])).toBeCloseTo(-6.02, 2);
    expect(db(gainsOf({ curve: "speaker", pan: 1 })[1])).toBeCloseTo(-1.25, 2);
  });

  test("no side leaks into the other", () => {
    const outputs = mix(stereoTrack({ type: "panorama", pan: -1 }), [constant(0), constant(0.5)]);
    expect(outputs.map(peakDb)).toEqual([-Infinity, -Infinity]);
  });

  test("on a mono track it changes nothing, and gives a warning", () => {
    const running = new TestMixer(oneTrack({ inserts: [{ type: "panorama", pan: 1 }] }));
    expect(running.run([SWEEP])[0]).toEqual(SWEEP);
    expect(running.mixer.takeCautions()).toEqual([
      expect.stringMatching(/inserts\/panorama: a mono track.*stereo: true/),
    ]);
  });
});

describe("bitmangler", () => {
  const type = "bitmangler";
  const clip = (x, limit) => Math.min(Math.max(x, -limit), limit);
  const crush = (x, bits) => (2 * Math.round(((x + 1) / 2) * 2 ** bits)) / 2 ** bits - 1;

  test("a stage that is not mentioned is off", () => {
    expect(mono({ type }, SWEEP)).toEqual(SWEEP);
    expect(mono({ type, drive: 30, hpf: "off", lpf: "Off", bits: "off" }, SWEEP)).toEqual(SWEEP);
  });

  test.each([0, 6, 24, 60])("both clippers match their formulas, with %d dB of drive added before and removed after", (drive) => {
    expectCurve({ type, shape: "hard", threshold: -6, drive }, (x) => clip(x * gain(drive), gain(-6)) / gain(drive));
    expectCurve({ type, shape: "tanh", drive }, (x) => Math.tanh(x * gain(drive)) / gain(drive), -120 - drive);
  });

  test.each([1, 2, 4, 8, 16])("rounding to %i bits matches its formula", (bits) =>
    expectCurve({ type, bits }, (x) => crush(x, bits), -140),
  );

  test("its stages run in order", () => {
    const settings = { input: 3, drive: 6, shape: "hard", threshold: -3, bits: 5, output: -2 };
    expectCurve({ type, ...settings }, (x) => crush(clip(x * gain(9), gain(-3)) / gain(6), 5) * gain(-2));
  });

  test.each([0.05, 0.5, 0.9])("an error of %d repeats that fraction of the samples, independently on each side", (error) => {
    const input = noise(1, -6, 1);
    const outputs = spread({ type, error }, input);
    const held = outputs.map((out) => out.map((sample, frame) => Number(sample !== input[frame])));
    for (const [side, out] of outputs.entries()) {
      expect(out.every((sample, frame) => !held[side][frame] || sample === (out[frame - 1] ?? 0))).toBe(true);
      expect(held[side].reduce((sum, each) => sum + each) / input.length).toBeCloseTo(error, 2);
    }
    expect(Math.abs(correlation(...held.map((side) => side.map((each) => each - error))))).toBeLessThan(0.02);
    expect(spread({ type, error }, input, { block: 1000 })).toEqual(outputs);
  });

  test("its filters have two poles, a Q of 0.707 and no latency", () => {
    expectCuts(mono({ type, hpf: 300, lpf: 3000 }, impulse(0.2)));
  });
});

describe("replicator", () => {
  const type = "replicator";
  const wetOnly = (...lines) => ({ type, dry: { gain: -Infinity }, lines });

  test.each([44_100, 96_000])(
    "a line is t·fs/1000 samples late at %i Hz, and each repeat is `feedback` of the last",
    (rate) => {
      const out = mono(wetOnly({ time: 30, gain: -6, feedback: 0.5 }), impulse(rate / 480_000, 1), { rate });
      expectHits(
        out,
        [1, 2, 3].map((repeat) => [(repeat * 30 * rate) / 1000, gain(-6) * 0.5 ** (repeat - 1)]),
      );
    },
  );

  test("the dry signal and eight lines are each panned with equal power", () => {
    const lines = Array.from({ length: 8 }, (_, index) => ({ time: 1 + index, gain: -index, pan: index / 5 - 0.8 }));
    const dry = { time: 0, gain: -3, pan: -0.5 };
    const outputs = spread({ type, dry: { gain: dry.gain, pan: dry.pan }, lines }, impulse(0.02, 1));
    for (const [side, curve] of [Math.cos, Math.sin].entries()) {
      const expected = [dry, ...lines].map((each) => [
        48 * each.time,
        gain(each.gain) * curve(((each.pan + 1) * Math.PI) / 4),
      ]);
      expectHits(outputs[side], expected);
    }
  });

  test("a line shorter than the block repeats exactly", () => {
    const out = mono(wetOnly({ time: 0.125, feedback: 0.9 }), impulse(0.01, 1), { block: 480 });
    expectHits(
      out,
      Array.from({ length: 79 }, (_, index) => [6 * (index + 1), 0.9 ** index]),
    );
  });

  test("each line has its own tempo sync", () => {
    const insert = wetOnly({ sync: true, bars: "1/8T", time: 1 }, { time: 10, bars: 1 });
    expectHits(mix({ tempo: 100, ...oneTrack({ inserts: [insert] }) }, [impulse(0.3, 1)])[0], [
      [480, 1],
      [9600, 1],
    ]);
  });

  test("a line's filters add no delay", () => {
    const out = mono(wetOnly({ time: 10, hpf: 300, lpf: 3000 }), impulse(0.2));
    expect(out.findIndex(Boolean)).toBe(480);
    expectCuts(out);
  });

  test("at unity feedback a repeat does not decay, and a steady input stays bounded", () => {
    const insert = wetOnly({ time: 1, feedback: 1, gain: -20 });
    expect(peakDb(between(mono(insert, impulse(2, 1)), 1.9))).toBeCloseTo(-20, 4);
    expect(peakDb(mono(insert, constant(0.5, 2)))).toBeLessThan(db(0.5 + 1.25) - 20);
  });
});
