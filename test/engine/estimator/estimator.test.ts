// Tier: slow
import { describe, expect, test } from "vitest";
import { Estimator } from "../../../engine/estimator/estimator.js";
import {
  bandLimited,
  convolved,
  delayed,
  drum,
  estimate,
  melody,
  pinkNoise,
  reverbTail,
  saturated,
  scaled,
  summed,
  withAdded,
} from "../../rigs/audio/microphones.js";
import { SAMPLE_DATA } from "../../rigs/audio/sample-data.js";
import { between, constant, joined, noise, RATE, seededRandom, signal, tone } from "../../rigs/audio/signals.js";
import { readWav } from "../../rigs/files.js";
import { describeWithData } from "../../rigs/runner/requirements.js";

const SOURCE = melody(1, 2);

function expectOffset(reading, offsetFrames, inverted, toleranceFrames) {
  expect(reading).toMatchObject({ inverted, confidence: expect.toSatisfy((value) => value >= 0.5 && value <= 1) });
  expect(Math.abs(reading.offsetFrames - offsetFrames)).toBeLessThan(toleranceFrames);
}

describe("a second microphone on a melody", () => {
  test.each([
    ["clean", 0.05, (direct) => direct],
    ["60 dB quieter", 0.05, (direct) => scaled(direct, 0.001)],
    ["with a DC offset and mains hum", 0.05, (direct) => summed(direct, constant(0.2, 2), tone(50, -20, 2))],
    ["heavily saturated", 1, saturated],
    ["under pink noise 6 dB louder", 1, (direct) => withAdded(direct, pinkNoise(2, direct.length), 6)],
    ["under reverb 20 dB louder", 1, (direct) => withAdded(direct, convolved(direct, reverbTail(3)), 20)],
    ["with a reflection louder than the direct sound", 1, (direct) => withAdded(direct, delayed(direct, 310), 4)],
  ])("is located: %s", (name, toleranceFrames, hear) => {
    const { fraction } = seededRandom(name.length);
    for (const inverted of [false, true]) {
      const offsetFrames = (2 * fraction() - 1) * 0.048 * RATE;
      const channel = hear(scaled(delayed(SOURCE, offsetFrames), inverted ? -1 : 1));
      expectOffset(estimate(SOURCE, channel), offsetFrames, inverted, toleranceFrames);
    }
  });

  test("is located when the reference is the one with the reverb", () => {
    const far = withAdded(SOURCE, convolved(SOURCE, reverbTail(3)), 20);
    expectOffset(estimate(far, delayed(SOURCE, -700.4)), -700.4, false, 1);
  });

  test.each([8000, 44_100, 192_000])("is located at %i Hz", (rateHz) => {
    const source = noise(1, -12, rateHz / RATE);
    expectOffset(estimate(source, delayed(source, 0.0401 * rateHz), { rateHz }), 0.0401 * rateHz, false, 0.05);
  });

  test("is located in spite of shared hum, or of a source that loops", () => {
    const hum = summed(...[50, 150, 250, 350].map((hz) => tone(hz, -12, 2)));
    expectOffset(estimate(summed(SOURCE, hum), summed(delayed(SOURCE, 333.3), hum)), 333.3, false, 0.1);
    const loop = noise(1, -12, 2).map((_, frame, all) => all[frame % 8191]);
    expectOffset(estimate(loop, delayed(loop, 333.3)), 333.3, false, 0.1);
  });

  test("spectral leakage in an empty band does not pull the offset towards zero", () => {
    const source = bandLimited(noise(5, -12, 5), 1500);
    expectOffset(estimate(between(source, 0.102, 4.102), between(source, 0.1, 4.1)), 96, false, 0.25);
  });

  test("beyond the range there is no answer, until the range is widened", () => {
    const late = delayed(SOURCE, 3000);
    expect(estimate(SOURCE, late)).toBe("range");
    expect(estimate(SOURCE, delayed(SOURCE, 300), { rangeMs: 5 })).toBe("range");
    expectOffset(estimate(SOURCE, late, { rangeMs: 70 }), 3000, false, 0.05);
  });

  test("an analysis that would not fit in memory is refused", () => {
    expect(() => new Estimator({ rateHz: RATE, channels: 33, reference: 0, rangeMs: 1000 })).toThrow("limit of 2 GB");
  });

  test("the result is the same when the sound arrives in small pieces", () => {
    const channel = saturated(delayed(SOURCE, 77.7));
    const estimator = new Estimator({ rateHz: RATE, channels: 2, reference: 0, rangeMs: 50 });
    for (let start = 0; start < SOURCE.length; start += 777) {
      estimator.addSamples([SOURCE, channel].map((samples) => samples.subarray(start, start + 777)));
    }
    estimator.finish();
    expect(estimator.estimate(1).reading).toEqual(estimate(SOURCE, channel));
  });
});

describe("two microphones on a drum, which share only its first motion", () => {
  const top = drum(1, 3);

  test.each([
    [5, true],
    [230, false],
    [-1500, true],
  ])("are located %i samples apart, inverted: %s", (lateFrames, inverted) => {
    const reading = estimate(top, scaled(drum(2, 3, { lateFrames, ringHz: 310 }), inverted ? -0.1 : 0.1));
    expectOffset(reading, lateFrames, inverted, 3);
    expect(reading.method).toBe("onsets");
  });

  test("a shared resonance that is out of step with the first motion does not change the offset", () => {
    expectOffset(estimate(top, drum(3, 3, { lateFrames: 100 })), 100, false, 3);
  });

  test("the bleed of a melody from elsewhere does not change the offset", () => {
    const bleed = melody(2, 3);
    const under = withAdded(drum(2, 3, { lateFrames: 40, ringHz: 310 }), delayed(bleed, -400), -25);
    expectOffset(estimate(withAdded(top, bleed, -25), under), 40, false, 5);
  });

  test("an exact copy is timed to a fraction of a sample", () => {
    expectOffset(estimate(top, delayed(top, 61.3)), 61.3, false, 0.05);
  });

  test.each([100.25, 100.5, -480.75])("a train of clicks %f samples late is not timed by its pre-ringing", (frames) => {
    const clicks = signal(3, (frame) => (frame % 24_000 === 9000 ? 0.5 : 0));
    expectOffset(estimate(clicks, delayed(clicks, frames)), frames, false, 0.05);
  });

  test("a copy is not timed by earlier crosstalk, and a copy beyond the range is reported", () => {
    expectOffset(estimate(top, withAdded(delayed(top, 200), top, -24)), 200, false, 0.1);
    expect(estimate(top, delayed(top, 480), { rangeMs: 1 })).toBe("range");
  });

  test("a microphone that moves half way gives no answer", () => {
    const [before, after] = [50, 150].map((lateFrames) => drum(2, 3, { lateFrames, ringHz: 310 }));
    expect(estimate(top, joined(between(before, 0, 1.65), between(after, 1.65)))).toBe("disagree");
  });
});

describeWithData([], "real recordings give no answer for", () => {
  const read = (name) => readWav(`${SAMPLE_DATA}/${name}.wav`);

  test("two microphones on a saxophone, whose peaks of either polarity are nearly equal", () => {
    expect(estimate(...read("multimic/weresax-two-mics"), { rateHz: 44_100 })).toBeTypeOf("string");
  });

  test("a bass and drums that only play on the same beats", () => {
    const [bass, drums] = ["dry/bass-di", "dry/drum-loop"].map((name) => read(name)[0].subarray(0, 170_000));
    expect(estimate(bass, delayed(drums, 123), { rateHz: 44_100 })).toBeTypeOf("string");
  });
});

describe("there is no answer for", () => {
  const halves = (first, second) => joined(between(first, 0, 1), between(second, 1));
  const [a, b] = [noise(1, -12, 2), noise(2, -12, 2)];
  const bass = bandLimited(a, 400);
  const sine = tone(440, -12, 2);
  const chord = summed(...[200, 400, 500, 600].map((hz) => tone(hz, -20, 2.1)));
  const chords = [between(chord, 0.02, 2.02), between(chord, 0.0011, 2.0011)];
  const hiss = (samples, seed) => withAdded(samples, noise(seed, 0, 2), -30);
  const ANY = expect.stringMatching(/^(disagree|unrelated|ambiguous)$/);

  test.each([
    ["a silent channel", "silence", () => [a, constant(0, 2)]],
    ["a silent reference", "silence", () => [constant(0, 2), a]],
    ["no samples", "silence", () => [constant(0, 0), constant(0, 0)]],
    ["a tenth of a second", "short", () => [between(a, 0, 0.1), between(a, 0, 0.1)]],
    ["two noises", "unrelated", () => [a, b]],
    ["two melodies", ANY, () => [SOURCE, melody(2, 2, 117)]],
    ["a pure tone", "tone", () => [sine, between(tone(440, -12, 2.001), 0.001)]],
    ["a tone in hiss", "tone", () => [hiss(sine, 1), hiss(between(tone(440, -12, 2.001), 0.001), 2)]],
    ["a held chord, late by more than its period", "tone", () => chords],
    ["a held chord in hiss", "tone", () => chords.map((samples, index) => hiss(samples, index + 1))],
    ["a microphone that moved", "disagree", () => [a, halves(delayed(a, 100), delayed(a, 130))]],
    ["a polarity that changed", ANY, () => [a, halves(a, scaled(a, -1))]],
    [
      "faint hiss that both share, under a dull source",
      "ambiguous",
      () => [bass, delayed(bass, 200)].map((samples) => withAdded(samples, b, -40)),
    ],
    ["two equal sources", "ambiguous", () => [summed(a, b), summed(delayed(a, 200), delayed(b, -350))]],
  ])("%s", (_, doubt, pair) => {
    expect(estimate(...pair())).toEqual(doubt);
  });
});
