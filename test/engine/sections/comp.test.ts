import { describe, expect, test } from "vitest";
import { between, constant, db, difference, frames, gain, joined, peakDb, tone } from "../../rigs/audio/signals.js";
import { mix, oneTrack, TestMixer, through } from "../../rigs/engine/test-mixer.js";

/** Equation 4 of Giannoulis, Massberg and Reiss, "Digital dynamic range compressor design" (2012). */
function staticCurve(level, { threshold, ratio, knee }) {
  const over = level - threshold;
  if (2 * over <= -knee) return level;
  return 2 * over >= knee ? threshold + over / ratio : level + ((1 / ratio - 1) * (over + knee / 2) ** 2) / (2 * knee);
}

describe("compressor", () => {
  test.each([
    { threshold: -20, ratio: 4, knee: 0, makeup: 0 },
    { threshold: -30, ratio: 2, knee: 12, makeup: 6 },
    { threshold: -12, ratio: 100, knee: 6, makeup: -3 },
  ])("a steady tone lands on the static curve of %o", (comp) => {
    for (const level of [-50, -33, -27, -21, -13, -6, 0]) {
      const out = through({ comp }, tone(1000, level, 0.2));
      expect(Math.abs(peakDb(between(out, 0.15)) - staticCurve(level, comp) - comp.makeup)).toBeLessThan(0.1);
    }
  });

  test("attack and release are time constants", () => {
    const input = joined(constant(1, 0.3), constant(0.01, 0.5));
    const out = through({ comp: { threshold: -20, ratio: 2, knee: 0, attack: 10, release: 300 } }, input);
    const reductionAt = (seconds) => db(input[frames(seconds)] / out[frames(seconds)]);
    expect(reductionAt(0.01)).toBeCloseTo(10 * (1 - 1 / Math.E), 1);
    // The attack smoother follows the release one, and so lags it by its own 10 ms.
    expect(reductionAt(0.61)).toBeCloseTo(10 / Math.E, 1);
  });

  test("make-up does not wait for a slow attack, and switching on does not overshoot by it", () => {
    const comp = { on: false, threshold: -40, ratio: 2, knee: 0, attack: 1000, makeup: 10 };
    const events = [
      [0.1, "/tracks/a/comp/on", 1],
      [0.2, "/tracks/a/comp/makeup", 0],
    ];
    const out = through({ comp }, constant(0.1, 0.25), { events });
    expect([peakDb(out), db(out.at(-1))]).toEqual([expect.closeTo(-20, 1), expect.closeTo(-30, 1)]);
  });

  test("both sides of a stereo track follow the louder", () => {
    const show = oneTrack({ input: [1, 2], output: [1, 2], comp: { threshold: -20, ratio: 2, knee: 0 } });
    const [left, right] = mix(show, [constant(0.01, 0.1), constant(1, 0.1)]);
    expect([db(left.at(-1)), db(right.at(-1))]).toEqual([expect.closeTo(-50, 1), expect.closeTo(-10, 1)]);
  });

  test.each([
    [{ fader: "-inf" }, -50],
    [{ stereo: true }, -50],
    [{ mute: true }, -40],
  ])("a key from a track with %o gives an output of %i dB", (settings, expected) => {
    const tracks = {
      a: { input: 1, comp: { key: "key", threshold: -20, ratio: 2, knee: 0 }, output: 1 },
      key: { input: 2, ...settings },
    };
    expect(db(mix({ tracks }, [constant(0.01, 0.1), constant(1, 0.1)])[0].at(-1))).toBeCloseTo(expected, 1);
  });
});

describe("gate", () => {
  const gate = { threshold: -30, range: 40, attack: 2, hold: 50, release: 100 };

  test("it opens by its attack, holds, and falls through its range in its release time", () => {
    const input = joined(constant(0.01, 0.1), constant(0.5, 0.1), constant(0.01, 0.6));
    const out = through({ gate }, input);
    const gainAt = (seconds) => out[frames(seconds)] / input[frames(seconds)];
    expect(db(gainAt(0.09))).toBeCloseTo(-40, 1);
    expect(gainAt(0.102)).toBeCloseTo(1 - 0.99 / Math.E, 1);
    expect([gainAt(0.19), gainAt(0.249)]).toEqual([1, 1]);
    expect(gainAt(0.35)).toBeCloseTo(2 * gain(-40), 3);
    expect(db(gainAt(0.79))).toBeCloseTo(-40, 1);
  });

  test("a low note just above the threshold does not make it chatter, even with no hold", () => {
    const input = tone(50, -29, 0.5);
    const out = through({ gate: { ...gate, hold: 0, release: 1 } }, input);
    expect(peakDb(between(difference(out, input), 0.1))).toBeLessThan(-280);
  });

  test("a section that the show leaves out can be switched on, and is transparent once it is off again", () => {
    const input = tone(1000, -60, 1.5);
    const events = ["gate", "comp", "hpf"].flatMap((name) => [
      [0, `/tracks/a/${name}/on`, 1],
      [0.5, `/tracks/a/${name}/on`, 0],
    ]);
    const out = through({}, input, { events: events.sort(([a], [b]) => a - b) });
    expect(peakDb(between(out, 0.4, 0.5))).toBeCloseTo(-100, 0);
    expect(peakDb(between(difference(out, input), 1))).toBeLessThan(-280);
  });
});

describe("meters", () => {
  const read = (settings, input) => {
    const running = new TestMixer(oneTrack(settings));
    running.run([input]);
    running.mixer.takeMeters();
    running.run([input]);
    return running.mixer.takeMeters()[0];
  };

  test("the peak is taken before the fader and mute, and after the processing", () => {
    const reading = read({ comp: { threshold: -20, ratio: 2, knee: 0 }, fader: -30, mute: true }, tone(1000, -6, 0.2));
    expect(reading).toEqual({
      peakDb: expect.closeTo(-13, 1),
      clipped: false,
      gateReductionDb: 0,
      compReductionDb: expect.closeTo(7, 1),
    });
  });

  test("a closed gate shows its range", () => {
    expect(read({ gate: { range: 25 } }, tone(1000, -60, 0.1)).gateReductionDb).toBeCloseTo(25, 1);
  });

  test("clipping is seen both before the fader and at the output", () => {
    const clipped = (settings) => read(settings, tone(1000, -3, 0.1)).clipped;
    expect([{}, { trim: 6, fader: -20 }, { fader: 6 }].map(clipped)).toEqual([false, true, true]);
  });

  test("a peak of one sample is reported once, however long ago it was", () => {
    const running = new TestMixer(oneTrack(), 1, { block: 17 });
    running.run([joined(constant(0, 0.01), [0.5], constant(0, 1))]);
    expect([0, 1].map(() => running.mixer.takeMeters()[0].peakDb)).toEqual([db(0.5), -144]);
  });
});
