import { describe, expect, test } from "vitest";
import { between, constant, db, difference, frames, gain, joined, peakDb, tone } from "../../rigs/audio/signals.js";
import { through } from "../../rigs/engine/test-mixer.js";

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
