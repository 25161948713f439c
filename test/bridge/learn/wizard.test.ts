import { Subject, VirtualTimeScheduler } from "rxjs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { LearnWizard } from "../../../bridge/learn/wizard.js";
import { profileText } from "../../../bridge/learn/write-profile.js";
import { MidiParser } from "../../../bridge/protocols/midi-parser.js";
import { MidiReader } from "../../../bridge/protocols/midi-values.js";
import { seededRandom } from "../../rigs/audio/signals.js";
import { hex } from "../../rigs/surfaces/mackie-unit.js";
import { advance, surfaceRig } from "../../rigs/surfaces/surface-rig.js";

/** A turn is an answer, or messages that come 10 ms apart. Clock and three jittering pots run all the while. */
async function teach(turns) {
  const clock = new VirtualTimeScheduler();
  const [readings$, answers$] = [new Subject(), new Subject()];
  const wizard = new LearnWizard({ readings$, answers$, say: () => {}, clock });
  const done = wizard.run();
  const [parser, reader, { fraction }] = [new MidiParser(() => {}), new MidiReader(), seededRandom(2)];
  const around = (middle) => middle + Math.floor(fraction() * 3) - 1;
  for (const turn of turns) {
    if (typeof turn === "string") answers$.next(turn);
    for (const message of [...(typeof turn === "string" ? [] : turn), ...Array(80).fill([])]) {
      const tenBits = around(512) << 4;
      const jitter = [0xf8, 0xb5, 70, around(64), 71, around(126), 3, tenBits >> 7, 35, tenBits & 0x7f];
      for (const each of parser.push([...(typeof message === "string" ? hex(message) : message), ...jitter])) {
        for (const reading of reader.read(each).slice(-1)) readings$.next(reading);
      }
      advance(clock, 10);
      await Promise.resolve();
    }
  }
  answers$.next("finish");
  await done;
  return parse(profileText(wizard.learned, 'My "desk": 1'));
}

const sweep = (message, step = 400) =>
  Array.from({ length: Math.ceil(16_383 / step) + 1 }, (_, index) => message(Math.min(16_383, index * step)));
const cc = (number) => sweep((value) => [0xb0, number, value >> 7]);
const turns = (...values) => values.map((value) => [0xb0, 16, value]);
const skips = (count) => Array(count).fill("skip");

test.each([
  ["7 bits", cc(7), { channel: 1, cc: [7] }],
  ["7 bits, pulled down fast", [127, 100, 61, 30, 4, 0].map((value) => [0xb2, 40, value]), { channel: 3, cc: [40] }],
  ["a pair", sweep((value) => [0xb0, 7, value >> 7, 39, value & 0x7f], 16), { channel: 1, cc14: [7] }],
  [
    "a pair with its LSB first",
    sweep((value) => [0xb0, 39, value & 0x7f, 7, value >> 7]),
    { channel: 1, cc14: [7], lsbFirst: true },
  ],
  [
    "a pair that sends only what changed",
    sweep((value) => [0xb0, ...(value % 128 === 0 ? [7, value >> 7] : []), 39, value & 0x7f], 16),
    { channel: 1, cc14: [7] },
  ],
  ["an NRPN", sweep((value) => [0xb0, 99, 1, 98, 2, 6, value >> 7, 38, value & 0x7f]), { channel: 1, nrpn: [130] }],
  ["an NRPN of 7 bits", sweep((value) => [0xb0, 99, 0, 98, 9, 6, value >> 7]), { channel: 1, nrpn: [9], bits: 7 }],
  ["pitch bend that stops short", sweep((value) => [0xe8, 0, value >> 7]), { pitchBend: [9], top: 16_256 }],
  [
    "pitch bend with a touch",
    ["90 01 7F", "90 01 00", "90 68 7F", ...sweep((value) => [0xe0, value & 0x7f, value >> 7]), "90 68 00"],
    { pitchBend: [1], channel: 1, touch: [0x68] },
  ],
  [
    "an NRPN that deselects after each value",
    sweep((value) => [0xb0, 99, 0, 98, 1, 6, value >> 7, 38, 0, 101, 127, 100, 127]),
    { channel: 1, nrpn: [1] },
  ],
  [
    "a pair after a stray LSB",
    ["B0 27 03", ...sweep((value) => [0xb0, 7, value >> 7, 39, value & 0x7f])],
    { channel: 1, cc14: [7] },
  ],
  ["a touch that comes late", ["B0 01 01", "B0 65 7F", ...cc(1), "B0 65 00"], { channel: 1, cc: [1], touchCc: [101] }],
])("a fader is recognised: %s", async (_, messages, keys) => {
  expect((await teach([messages, "yes"])).controls).toEqual({ fader: { type: "fader", ...keys } });
});

test.each([
  ["twos-complement", turns(1, 1, 2, 3, 5, 8, 127, 127, 125)],
  ["binary-offset", turns(65, 65, 65, 67, 63, 63, 63)],
  ["sign-magnitude", turns(65, 65, 69, 1, 1, 1)],
])("an encoder in %s is recognised", async (encoding, messages) => {
  expect((await teach([...skips(2), messages])).controls).toEqual({
    pan: { type: "encoder", channel: 1, cc: [16], encoding },
  });
});

test.each([
  ["a note", ["90 10 7F", "80 10 40"], { note: [16] }],
  ["a control change", ["B0 30 7F", "B0 30 00"], { cc: [48] }],
  ["one that is held for long", ["B0 30 7F", ...Array(150).fill([]), "B0 30 00"], { cc: [48] }],
  ["one that sends 100", ["B0 30 64", "B0 30 00"], { cc: [48] }],
  ["one that latches", ["B0 30 7F"], { cc: [48], latching: true }],
  ["a program change", ["C0 05"], { program: [5] }],
])("a button is recognised: %s", async (_, messages, keys) => {
  expect((await teach([...skips(3), messages])).controls).toEqual({ mute: { type: "button", channel: 1, ...keys } });
});

test("a switch that is on during a fader move counts as a touch sensor only if the user confirms motors", async () => {
  expect((await teach([["B0 30 7F", ...cc(0)], "skip"])).controls).toEqual({
    fader: { type: "fader", channel: 1, cc: [0] },
  });
});

test("jitter, MIDI clock, a small move and a turn in one direction are not learned as controls", async () => {
  const idle = [...Array(500).fill([]), ...cc(7).slice(0, 10), ...turns(1, 1, 1, 2)];
  expect((await teach([idle, "skip", idle, "skip", idle, "skip", idle])).controls).toBeNull();
});

test("a learned profile works: similar controls are grouped, others are separate, and none is learned twice", async () => {
  const press = (note) => [
    [0x90, note, 127],
    [0x90, note, 0],
  ];
  const profile = await teach([
    ...[cc(19), cc(19), cc(23), "skip", cc(62)],
    ...[cc(18), turns(1, 1, 127, 127)],
    ...[press(1), press(4), "skip", press(25), press(26)],
  ]);
  expect([profile.ports, profile.strips, Object.keys(profile.controls)]).toEqual([
    ['My "desk": 1'],
    2,
    ["fader", "master", "pan1", "pan2", "mute", "bankLeft", "bankRight"],
  ]);
  const rig = surfaceRig({ profile });
  rig.after("90 1A 7F B0 17 60 17 00 10 7B 90 04 7F");
  expect(["fader", "pan", "mute"].map((key) => rig.value(`/tracks/ch4/${key}`))).toEqual([
    -Infinity,
    expect.closeTo(-0.1),
    true,
  ]);
});
