import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeOsc, encodeOsc } from "../../../bridge/protocols/osc.js";
import { hex } from "../../rigs/surfaces/mackie-unit.js";

/** The first example in the OSC 1.0 specification. */
const FREQUENCY = Buffer.concat([Buffer.from("/oscillator/4/frequency\0,f\0\0"), hex("43 DC 00 00")]);
const BUNDLE = Buffer.concat([
  Buffer.from("#bundle\0"),
  hex("00000000 00000001"),
  ...[0, 1].flatMap(() => [hex("00000020"), FREQUENCY]),
]);

test("the specification's example is encoded and decoded, alone and in a bundle", () => {
  const request = { address: "/oscillator/4/frequency", values: [440] };
  expect(Buffer.from(encodeOsc(request.address, 440).buffer)).toEqual(FREQUENCY);
  expect([decodeOsc(FREQUENCY), decodeOsc(BUNDLE)]).toEqual([[request], [request, request]]);
});

test("a message with no type tag is a read", () => {
  expect(decodeOsc(Buffer.from("/tempo\0\0"))).toEqual([{ address: "/tempo", values: [] }]);
});

test("a packet that is cut short is not OSC, even inside a bundle", () => {
  expect(
    [FREQUENCY.subarray(0, -4), FREQUENCY.subarray(0, -1), BUNDLE.subarray(0, -4), Buffer.alloc(0)].map(decodeOsc),
  ).toEqual(Array(4).fill(undefined));
});

test("a damaged packet decodes to valid addresses, or to nothing", () => {
  fc.assert(
    fc.property(fc.array(fc.tuple(fc.nat(BUNDLE.length - 1), fc.oneof(fc.nat(255), fc.constant(255)))), (edits) => {
      const bytes = Buffer.from(BUNDLE);
      for (const [at, byte] of edits) bytes[at] = byte;
      for (const { address } of decodeOsc(bytes) ?? []) expect(address).toMatch(/^\//);
    }),
    { seed: 7, numRuns: 2000 },
  );
});
