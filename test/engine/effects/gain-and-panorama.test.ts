/** The formulas of Hummel (2016), with the paper's two conversions from dB corrected. */
/** The formulas of Hummel (2016), with the paper's two conversions from dB corrected. */
import { describe, expect, test } from "vitest";
import { allCloseTo } from "../../rigs/audio/expectations.js";
import { constant, db, gain, LEVEL_SWEEP, peakDb } from "../../rigs/audio/signals.js";
import { mix, monoToStereo, oneTrack, stereoTrack, TestMixer, throughInsert } from "../../rigs/engine/test-mixer.js";

test.each([
  [{ gain: -6 }, 10 ** (-6 / 20)],
  [{ gain: 20 }, 10],
  [{ gain: -20, invert: true }, -0.1],
  [{ gain: -Infinity }, 0],
])("gain %j multiplies by %d", (settings, factor) => {
  expect(throughInsert({ type: "gain", ...settings }, constant(0.05))[0]).toBeCloseTo(0.05 * factor, 6);
});

describe("panorama", () => {
  const gainsOf = (settings) =>
    monoToStereo({ type: "panorama", ...settings }, constant(0.5)).map(([first]) => first / 0.5);

  test.each([-1, -0.6, 0, 0.25, 1])("every curve and the pan law match their formulas at a pan of %d", (pan) => {
    const fraction = (pan + 1) / 2;
    const power = [Math.cos((fraction * Math.PI) / 2), Math.sin((fraction * Math.PI) / 2)];
    const curves = {
      linear: [1 - fraction, fraction],
      "equal-power": power,
      speaker: power.map((side) => side * Math.cos(Math.atan(pan / Math.sqrt(3)))),
    };
    for (const [curve, sides] of Object.entries(curves)) {
      expect(gainsOf({ pan, curve })).toEqual(allCloseTo(...sides));
      expect(gainsOf({ pan, curve, law: 4.5 })).toEqual(
        allCloseTo(...sides.map((side) => side * gain(-(1 - Math.abs(pan)) * 4.5))),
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
    expect(running.run([LEVEL_SWEEP])[0]).toEqual(LEVEL_SWEEP);
    expect(running.mixer.takeWarnings()).toEqual([
      expect.stringMatching(/inserts\/panorama: a mono track.*stereo: true/),
    ]);
  });
});
