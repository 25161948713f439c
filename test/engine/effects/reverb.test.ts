import { expect, test } from "vitest";
import { between, constant, correlation, frames, impulse, noise, responseDb, rmsDb } from "../../rigs/audio/signals.js";
import { mix, monoToStereo, stereoTrack } from "../../rigs/engine/test-mixer.js";

const reverb = (settings) => ({ type: "reverb", mix: 1, predelay: 0, ...settings });

/** The tail within a band, which an equaliser after the reverb picks out. */
function tail(settings, seconds, hz, rate = 48_000) {
  const bands = ["low-cut", "high-cut"].flatMap((type) => Array(3).fill({ type, freq: hz }));
  const input = impulse((seconds * rate) / 48_000, 1);
  return mix(stereoTrack(reverb(settings), { type: "eq", bands }), [input, input], { rate })[0];
}

/** T30, by Schroeder's backward integration, as in ISO 3382. */
function decayMs(samples, rate = 48_000) {
  let energy = 0;
  const remaining = Float64Array.from(samples.toReversed(), (sample) => (energy += sample ** 2)).reverse();
  const frameAt = (db) => remaining.findIndex((left) => left < energy * 10 ** (db / 10));
  return (2000 * (frameAt(-35) - frameAt(-5))) / rate;
}

test.each([
  [400, 48_000],
  [1800, 48_000],
  [1800, 8000],
  [1800, 96_000],
  [6000, 48_000],
])("a decay of %i ms is measured within a tenth, at %i Hz", (decay, rate) => {
  const measured = decayMs(tail({ decay, damping: 0 }, decay / 900, 1000, rate), rate);
  expect(Math.abs(measured / decay - 1)).toBeLessThan(0.1);
});

test("damping shortens the treble, and leaves the bass", () => {
  const [bass, treble] = [150, 6000].map((hz) => decayMs(tail({ decay: 2000, damping: 0.5 }, 2.5, hz)));
  expect(bass).toBeGreaterThan(1750);
  expect(treble).toBeLessThan(1000);
});

test("predelay moves the whole tail", () => {
  const [early, late] = [10, 110].map((predelay) =>
    monoToStereo(reverb({ predelay }), impulse(0.2))[0].findIndex(Boolean),
  );
  expect([early > frames(0.01), late - early]).toEqual([true, frames(0.1)]);
});

test("within 100 ms the tail is as dense as noise, by Abel and Huang's measure", () => {
  const [left] = monoToStereo(reverb(), impulse(1, 1));
  for (const start of [0.1, 0.2, 0.5]) {
    const stretch = between(left, start, start + 0.03);
    const deviation = 10 ** (rmsDb(stretch) / 20);
    // That share of Gaussian noise lies outside one standard deviation.
    expect(stretch.filter((sample) => Math.abs(sample) > deviation).length / stretch.length / 0.3173).toBeGreaterThan(
      0.85,
    );
  }
});

test("no frequency stands out of the tail by 3 dB more than it would in noise", () => {
  const late = between(monoToStereo(reverb({ decay: 4000, damping: 0 }), impulse(2.5, 1))[0], 2);
  const powers = Array.from({ length: 900 }, (_, bin) => 10 ** (responseDb(late, 200 + 2 * bin) / 10));
  const mean = powers.reduce((sum, power) => sum + power) / powers.length;
  // The power in a bin of noise is exponential: the largest of 900 is about ln(900) + 0.58 times the mean.
  expect(Math.max(...powers) / mean).toBeLessThan(2 * (Math.log(900) + 0.58));
});

test.each([300, 1800, 6000])("with a decay of %i ms, noise keeps its level and becomes wide", (decay) => {
  const input = noise(1, -20, 4);
  const sides = monoToStereo(reverb({ decay, damping: 0 }), input).map((side) => between(side, 3));
  for (const side of sides) expect(Math.abs(rmsDb(side) - rmsDb(input))).toBeLessThan(1.5);
  expect(Math.abs(correlation(...sides))).toBeLessThan(0.15);
});

test.each([
  [100, 30_000],
  [600, 7000],
  [7000, 100],
])("changing the decay from %i to %i ms does not raise the level", (decay, next) => {
  const events = [[3, "/tracks/a/inserts/reverb/decay", next]];
  const [out] = monoToStereo(reverb({ decay, damping: 0 }), noise(1, -40, 4), { events });
  const loudestDb = Math.max(
    ...Array.from({ length: 20 }, (_, step) => rmsDb(between(out, 3 + step / 20, 3.05 + step / 20))),
  );
  expect(loudestDb - rmsDb(between(out, 2.5, 3))).toBeLessThan(3);
});

test("a sound on one side fills both", () => {
  const [left, right] = mix(stereoTrack(reverb()), [noise(1, -20, 1), constant(0, 1)]);
  expect(Math.abs(rmsDb(left) - rmsDb(right))).toBeLessThan(2);
});
