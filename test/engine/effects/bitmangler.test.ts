/** The formulas of Hummel (2016), with the paper's two conversions from dB corrected. */
import { describe, expect, test } from "vitest";
import { expectButterworthCuts } from "../../rigs/audio/expectations.js";
import { correlation, difference, gain, impulse, LEVEL_SWEEP, noise, peakDb } from "../../rigs/audio/signals.js";
import { monoToStereo, throughInsert } from "../../rigs/engine/test-mixer.js";

function expectCurve(insert, formula, limitDb = -120) {
  expect(peakDb(difference(throughInsert(insert, LEVEL_SWEEP), LEVEL_SWEEP.map(formula)))).toBeLessThan(limitDb);
}

describe("bitmangler", () => {
  const type = "bitmangler";
  const clip = (x, limit) => Math.min(Math.max(x, -limit), limit);
  const crush = (x, bits) => (2 * Math.round(((x + 1) / 2) * 2 ** bits)) / 2 ** bits - 1;

  test("a stage that is not mentioned is off", () => {
    expect(throughInsert({ type }, LEVEL_SWEEP)).toEqual(LEVEL_SWEEP);
    expect(throughInsert({ type, drive: 30, hpf: "off", lpf: "Off", bits: "off" }, LEVEL_SWEEP)).toEqual(LEVEL_SWEEP);
  });

  test.each([0, 6, 24, 60])("both clippers match their formulas with %d dB of drive", (drive) => {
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

  test.each([0.05, 0.5, 0.9])("an error of %d repeats that fraction of each side's samples", (error) => {
    const input = noise(1, -6, 1);
    const outputs = monoToStereo({ type, error }, input);
    const held = outputs.map((out) => out.map((sample, frame) => Number(sample !== input[frame])));
    for (const [side, out] of outputs.entries()) {
      expect(out.every((sample, frame) => !held[side][frame] || sample === (out[frame - 1] ?? 0))).toBe(true);
      expect(held[side].reduce((sum, each) => sum + each) / input.length).toBeCloseTo(error, 2);
    }
    expect(Math.abs(correlation(...held.map((side) => side.map((each) => each - error))))).toBeLessThan(0.02);
    expect(monoToStereo({ type, error }, input, { block: 1000 })).toEqual(outputs);
  });

  test("its filters have two poles, a Q of 0.707 and no latency", () => {
    expectButterworthCuts(throughInsert({ type, hpf: 300, lpf: 3000 }, impulse(0.2)));
  });
});
