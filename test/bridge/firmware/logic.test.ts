import fc from "fast-check";
import { expect, test } from "vitest";
import { encoderState, potState } from "../../../bridge/firmware/common/parts.js";
import { encoderMessage, readEncoder } from "../../../bridge/firmware/logic/encoder.js";
import { potMessage, readPot } from "../../../bridge/firmware/logic/pot.js";
import { FirmataParser } from "../../../bridge/protocols/firmata.js";

const noise = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 60, maxLength: 200 });
const counts = fc.integer({ min: 2, max: 1021 });

/** Takes readings 10 ms apart, and gives the positions that they send. */
function fader(low = 4, high = 1019) {
  const pot = potState({ midi: { kind: "pitchBend", channel: 1 }, low, high });
  let nowMs = 32_000;
  return (readings) =>
    readings.flatMap((reading) => {
      nowMs = (nowMs + 10) & 0x7fff;
      const messages = readPot(pot, reading, nowMs) ? [potMessage(pot), potMessage(pot)] : [];
      return messages.filter(Boolean).map((message) => ((message & 0x7f) << 7) | ((message >> 8) & 0x7f));
    });
}

test("no noise within two counts is sent, from the start or once a move has settled", () => {
  fc.assert(
    fc.property(counts, counts, noise, (from, to, offsets) => {
      fc.pre(Math.abs(to - from) > 12);
      const read = fader();
      const at = (centre) => read(offsets.map((offset) => centre + offset));
      expect(at(from)).toEqual([]);
      const moved = at(to);
      expect(at(to)).toEqual([]);
      expect(moved).toEqual(moved.toSorted((a, b) => (a - b) * (to - from)));
    }),
    { seed: 1, numRuns: 500 },
  );
});

test("both calibrated ends are reached, at any speed, either way round", () => {
  const ends = fc.tuple(fc.integer({ min: 2, max: 300 }), fc.integer({ min: 700, max: 1021 }), fc.boolean());
  fc.assert(
    fc.property(ends, fc.integer({ min: 1, max: 1500 }), noise, ([a, b, isReversed], steps, offsets) => {
      const [low, high] = isReversed ? [b, a] : [a, b];
      const read = fader(low, high);
      const slide = (from, to) =>
        read(
          Array.from(
            { length: steps + 30 },
            (_, step) => Math.round(from + (to - from) * Math.min(1, step / steps)) + offsets[step % 60],
          ),
        );
      expect([slide(500, high).at(-1), slide(high, low).at(-1)]).toEqual([16_383, 0]);
    }),
    { seed: 2, numRuns: 300 },
  );
});

test("a slow fader move is sent one ADC count at a time", () => {
  const sent = fader()(Array.from({ length: 400 }, (_, step) => 300 + step));
  const steps = sent.slice(2).map((position, index) => position - sent[index + 1]);
  expect(Math.max(...steps)).toBeLessThan(2 * (16_384 / 1003));
});

test("an encoder counts its clicks however its contacts bounce", () => {
  const GRAY = [
    [1, 1],
    [0, 1],
    [0, 0],
    [1, 0],
  ];
  const clicks = fc.array(fc.tuple(fc.constantFrom(1, -1), fc.nat(3)), { maxLength: 60 });
  fc.assert(
    fc.property(fc.constantFrom(1, 2, 4), clicks, (steps, turns) => {
      const encoder = encoderState({ midi: { kind: "cc", channel: 1, number: 16 }, steps });
      let position = 0;
      const move = (way) => {
        position += way;
        readEncoder(encoder, ...GRAY[position & 3]);
      };
      move(0);
      for (const [way, bounces] of turns)
        for (let edge = 0; edge < steps * (1 + 2 * bounces); edge++) move((edge % (1 + 2 * bounces)) % 2 ? -way : way);
      const values = Array.from({ length: 5 }, () => encoderMessage(encoder) & 0x7f);
      expect(values.reduce((sum, value) => sum + (value & 0x40 ? 0x40 - value : value), 0)).toBe(position / steps + 0);
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("Firmata parses the same wherever the stream is split, and recovers after any garbage", () => {
  const frame = fc.oneof(
    fc.tuple(fc.integer({ min: 0xe0, max: 0xef }), fc.nat(127), fc.nat(7)),
    fc.tuple(fc.integer({ min: 0x90, max: 0x9f }), fc.nat(127), fc.nat(1)),
    fc.array(fc.nat(127)).map((data) => [0xf0, ...data, 0xf7]),
    fc.constant([0xf9, 2, 5]),
  );
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40 }), fc.array(frame, { minLength: 1 }), (garbage, frames) => {
      const bytes = [...garbage, ...frames.flat()];
      const parser = new FirmataParser();
      const read = bytes.flatMap((byte) => parser.push([byte]));
      expect(read).toEqual(new FirmataParser().push(bytes));
      expect(read.slice(-frames.length)).toEqual(frames);
    }),
    { seed: 4, numRuns: 500 },
  );
  expect(new FirmataParser().push([0xe0, 0x12, 0xf9, 2, 5, 0xe0, 0, 8])).toEqual([[], [0xf9, 2, 5], []]);
});
