import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeMidi } from "../../../bridge/protocols/midi.js";
import { MidiParser } from "../../../bridge/protocols/midi-parser.js";
import { hex } from "../../rigs/surfaces/mackie-unit.js";

function parse(...chunks) {
  let dropped = 0;
  const parser = new MidiParser((bytes) => {
    dropped += bytes;
  });
  const messages = chunks.flatMap((chunk) => parser.push(chunk));
  return { messages, dropped };
}

test.each([
  ["running status", "E0 00 40 7F 7F", "E0 00 40 E0 7F 7F", 0],
  ["a note-off", "80 68 40", "90 68 00", 0],
  ["one data byte", "D0 15 26 C0 01 02", "D0 15 D0 26 C0 01 C0 02", 0],
  ["clock in the middle of a message", "B0 F8 10 FE 41 F0 01 F8 02 F7", "F8 B0 10 41 F8 F0 01 02 F7", 0],
  ["start, stop and continue", "90 FA 10 FC FB 7F", "FA FC FB 90 10 7F", 0],
  ["data with no status", "01 02 03 90 10 7F", "90 10 7F", 3],
  ["a message cut short", "E0 00 90 10 7F", "90 10 7F", 2],
  ["a sysex cut short", "F0 00 00 66 90 10 7F", "90 10 7F", 4],
  ["system messages, which end running status", "90 10 7F F2 01 02 11 7F F6 12", "90 10 7F F2 01 02", 3],
  ["undefined bytes, and a stray end of sysex", "F4 F5 F9 FD F7", "", 5],
  ["a sysex without end", `F0 ${"01".repeat(5000)} F7 90 10 7F`, "90 10 7F", 5002],
])("the parser handles %s, wherever the stream is split", (_, input, expected, dropped) => {
  const bytes = hex(input);
  for (let cut = 0; cut <= Math.min(bytes.length, 20); cut++) {
    const result = parse(bytes.subarray(0, cut), bytes.subarray(cut));
    expect([Buffer.from(result.messages.flatMap(encodeMidi)), result.dropped]).toEqual([hex(expected), dropped]);
  }
});

const [channel, data] = [fc.nat(15), fc.nat(127)];
const kind = (type, fields) => fc.record({ type: fc.constant(type), ...fields }, { noNullPrototype: true });
const message = fc.oneof(
  kind("note", { channel, note: data, velocity: data }),
  kind("cc", { channel, controller: data, value: data }),
  kind("program", { channel, number: data }),
  kind("pressure", { channel, value: data }),
  kind("pitchBend", { channel, value: fc.nat(16_383) }),
  kind("sysex", { data: fc.array(data) }),
);

test("after any garbage, the next messages are parsed correctly", () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 60 }), fc.array(message, { minLength: 1 }), (garbage, messages) => {
      const bytes = messages.flatMap(encodeMidi).map((byte) => [byte]);
      expect(parse(garbage, ...bytes).messages).toEqual([...parse(garbage).messages, ...messages]);
    }),
    { seed: 6, numRuns: 1000 },
  );
});

test("any stream parses the same wherever it is split, and again after it is re-encoded", () => {
  const byte = fc.oneof(data, fc.nat(255), fc.constantFrom(0xf0, 0xf7, 0xf8));
  fc.assert(
    fc.property(fc.array(fc.array(byte, { maxLength: 12 }), { maxLength: 20 }), (chunks) => {
      const whole = parse(chunks.flat());
      expect(parse(...chunks)).toEqual(whole);
      expect(parse(whole.messages.flatMap(encodeMidi))).toEqual({ messages: whole.messages, dropped: 0 });
    }),
    { seed: 7, numRuns: 1000 },
  );
});
