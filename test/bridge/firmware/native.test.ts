/** Our firmware under a host that knows only Mackie Control. The bytes are those of the protocol. */
import { expect, test } from "vitest";
import { seededRandom } from "../../rigs/audio/signals.js";
import { BuiltSurface } from "../../rigs/boards/built-surface.js";
import { profileOf } from "../../rigs/surfaces/surface-rig.js";

const HELLO = /^F0 00 00 66 14 01( [0-7][\dA-F]){11} F7$/;
const GREETING = "F0 7D 4C 01 F7";
const upTo = (length) => Array.from({ length }, (_, index) => index);

function started(profile) {
  const board = new BuiltSurface(profileOf(profile).wiring).run(50);
  expect(board.takeSentHex()).toMatch(HELLO);
  return board;
}

const litOn = (board, chain, from, count) =>
  upTo(count)
    .map((index) => +board.isLit(`${chain}.${from + index}`))
    .join("");
/** Samples a pin every 20 ms, as a string of 1 for lit and 0 for dark. */
const watch = (board, pin, ms) =>
  upTo(ms / 20)
    .map(() => +board.run(20).isLit(pin))
    .join("");

test("the firmware answers Mackie's device query, challenge reply and version query, for its own id only", () => {
  const board = started("uno-native");
  const answerTo = (bytes) => board.receive(bytes).run(10).takeSentHex();
  expect(answerTo("F0 00 00 66 14 00 F7")).toMatch(HELLO);
  expect(answerTo(`F0 00 00 66 14 02 ${"01 ".repeat(11)} F7`)).toMatch(/^F0 00 00 66 14 03( ..){7} F7$/);
  expect(answerTo("F0 00 00 66 14 13 00 F7")).toBe("F0 00 00 66 14 14 56 31 2E 30 30 F7");
  expect(answerTo("F0 00 00 66 15 00 F7 F0 00 00 66 14 00 90 F7")).toBe("");
});

test("every control of the Mega's bank sends its Mackie message, and every LED obeys its own", () => {
  const board = started("mega-native");
  const notes = [...upTo(8).map((strip) => 0x10 + strip), ...upTo(8).map((strip) => 8 + strip), 0x36, 0x37, 0x38, 0x39];
  expect(litOn(board, "lights", 0, 24) + litOn(board, "ladders", 0, 64)).not.toMatch("1");
  for (const [index, note] of notes.entries()) {
    const name = note.toString(16).padStart(2, "0").toUpperCase();
    const pin = `D${22 + index}`;
    board.receive([0x90, note, 0x7f]).close(pin).run(20).close(pin, false).run(30);
    expect(board.takeSentHex()).toBe(`90 ${name} 7F 90 ${name} 00`);
    expect(litOn(board, "lights", 0, 24)).toBe("1".repeat(index + 1).padEnd(24, "0"));
  }
  for (const strip of upTo(8)) {
    board.counts[`A${strip}`] = 1023;
    expect(board.run(10).takeSentHex()).toBe(`E${strip} 00 00 E${strip} 7F 7F`);
    // 11 of 127 steps, as turns of the V-pot.
    board.counts[`pots.${strip}`] = 100;
    const right = board.run(10).takeSentHex();
    board.counts[`pots.${strip}`] = 0;
    expect([right, board.run(10).takeSentHex()]).toEqual([`B0 1${strip} 0B`, `B0 1${strip} 4B`]);
  }
});

test("an LED follows running status, note-off, blinking and all-off, with clock and display bytes among them", () => {
  const board = started("mega-native");
  const after = (bytes) => litOn(board.receive(bytes).run(30), "lights", 0, 4);
  expect(after("90 10 F8 7F 11 7F F8 12 7F")).toBe("1110");
  expect(after(`80 11 40 F0 00 00 66 14 12 00 ${"13 7F ".repeat(56)} F7 13 7F B0 13 7F 91 13 7F`)).toBe("1010");
  expect(after("F0 00 00 66 14 62 F7")).toBe("0000");
  expect(watch(board.receive("90 13 01"), "lights.3", 600)).toMatch(/10+1+0/);
});

test("an LED meter falls by itself, and holds a clip after the host has cleared it", () => {
  const board = started("mega-native");
  const after = (bytes, ms = 20) => litOn(board.receive(bytes).run(ms), "ladders", 56, 8);
  expect([after("D0 71"), after("74"), after("D0 7B 70"), after("D0 7C")]).toEqual([
    "10000000",
    "11100000",
    "11111110",
    "11111111",
  ]);
  expect([after("", 680), after("", 700)]).toEqual(["11110000", "00000000"]);
  expect([after("D0 7E 7F"), after("", 900), after("", 200)]).toEqual(["00000001", "00000001", "00000000"]);
  expect([after("D0 7E", 1500), after("D0 7F")]).toEqual(["00000001", "00000000"]);
});

test("without Lockstep the LEDs go dark and the status LED flashes, until the host returns", () => {
  const board = started("uno-native");
  const FLASHES = /^1*0{20,}1{6,7}0+/;
  expect(watch(board, "D13", 1200)).toMatch(FLASHES);
  board.receive(`${GREETING} 90 37 7F D0 0E`);
  expect(watch(board, "D13", 1400)).toMatch(/^1+$/);
  expect([watch(board.run(200), "D13", 2000), watch(board, "D6", 300)]).toEqual([
    expect.stringMatching(/0{40}1{6,7}0|01{6,7}0{40}/),
    "0".repeat(15),
  ]);
  expect(watch(board.receive("F0 7D 4C 03 F7"), "D13", 1000)).toMatch(/^1+$/);
});

test("when a host other than Lockstep is silent, only the status LED shows it", () => {
  const board = started("mega-native").receive("90 10 7F");
  expect(watch(board.run(3800), "D13", 1100)).not.toMatch("1");
  expect([watch(board, "D13", 1300), board.isLit("lights.0")]).toEqual([expect.stringMatching("01+"), true]);
});

test("the watchdog restarts a program that hangs, and never one that is flooded", () => {
  const board = started("mega-native");
  const { fraction } = seededRandom(5);
  board.receive(upTo(6000).map((index) => (index % 3 === 0 ? 0x90 : Math.floor(fraction() * 128)))).run(100);
  board.counts.A7 = 1023;
  expect(board.run(20).takeSentHex()).toBe("E7 00 00 E7 7F 7F");
  board.receive(`${"F0 00 00 66 14 00 F7".repeat(100)} 90 10 7F 11 00`).run(600);
  expect([board.watchdogResets, litOn(board, "lights", 0, 2)]).toEqual([0, "10"]);
  expect(board.takeSentHex().split(/ (?=F0)/)).toSatisfy((answers) => answers.every((answer) => HELLO.test(answer)));
  board.hang();
  expect([board.run(400).takeSentHex(), board.watchdogResets]).toEqual([expect.stringMatching(HELLO), 1]);
});

test("an Uno with the largest table has enough stack, and reads through three multiplexers", () => {
  const multiplexer = (common) => ({ type: "74HC4051", common, select: "D2-D4" });
  const board = started({
    extends: "diy",
    board: "uno",
    baud: 31_250,
    chips: {
      a: multiplexer("A0"),
      b: multiplexer("A1"),
      c: multiplexer("A2"),
      bar: { type: "74HC595", data: 5, clock: 6, latch: 7, count: 8 },
    },
    wiring: {
      fader: "a.0-7",
      knob: "b.0-7",
      master: { pins: "c.5", low: 900, high: 100 },
      mute: "D8-D12",
      meter: { pins: "bar.0-63", segments: 8 },
    },
  });
  board.counts["c.5"] = 895;
  expect([board.run(30).takeSentHex(), board.chip.uart.baudRate]).toEqual(["E8 7F 7F E8 00 00", 31_250]);
  for (const strip of upTo(8)) board.counts[`a.${strip}`] = (ms) => (ms * 7) % 1000;
  board.receive(`${GREETING} 90 10 7F D0 0C F0 00 00 66 14 13 00 F7`.repeat(40)).run(400);
  expect(board.freeRamBytes()).toBeGreaterThan(150);
});
