import { describe, expect, test } from "vitest";
import { between, constant, db, frames, joined, peakDb, tone } from "../../rigs/audio/signals.js";
import { mix, oneTrack, through } from "../../rigs/engine/test-mixer.js";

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
