import { describe, expect, test } from "vitest";
import { constant, db, joined, tone } from "../../rigs/audio/signals.js";
import { oneTrack, TestMixer } from "../../rigs/engine/test-mixer.js";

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
