/** A MIDI message in one number: its status, and below that its two data bytes. */
import type { int } from "./state.js";

export const NO_MESSAGE: int = 0;

export const NOTE_OFF: int = 0x80;
export const NOTE_ON: int = 0x90;
export const CONTROL_CHANGE: int = 0xb0;
export const PROGRAM_CHANGE: int = 0xc0;
export const PRESSURE: int = 0xd0;
export const PITCH_BEND: int = 0xe0;
export const SYSEX: int = 0xf0;
export const END_OF_SYSEX: int = 0xf7;
export const REAL_TIME: int = 0xf8;

/** Some hosts take no more in one message. */
const MAX_TICKS: int = 15;

export function message(status: int, first: int, second: int): int {
  return (status << 16) | (first << 8) | second;
}

export function withinOneTurn(ticks: int): int {
  return ticks > MAX_TICKS ? MAX_TICKS : ticks < -MAX_TICKS ? -MAX_TICKS : ticks;
}

/** As a V-pot sends it: bit 6 is for the left. */
export function turnMessage(status: int, number: int, ticks: int): int {
  return ticks === 0 ? NO_MESSAGE : message(status, number, ticks < 0 ? 0x40 - ticks : ticks);
}
