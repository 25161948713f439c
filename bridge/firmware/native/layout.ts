/**
 * The table that tells the firmware its wiring. It follows the program in flash, and is copied to RAM, where it holds
 * each control's state too. It is all 16-bit words: a header, and lists of records. A record is the address of the
 * next one, its fields, and its pins.
 */
import type { BoardName } from "../../../surface-config/index.js";
import { STATES } from "../logic/state.js";

export const LISTS = ["Pot", "Button", "Encoder", "Led", "Meter", "Chain", "Setting"] as const;
export type ListName = (typeof LISTS)[number];

export const RECORDS = {
  /** `channel` is the converter's, and `input` a multiplexer's. One that has an input has the three select pins. */
  Pot: [...STATES.Pot, "channel", "input"],
  Button: STATES.Button,
  Encoder: STATES.Encoder,
  Led: [...STATES.Led, "isStatus"],
  /** A single LED has a compare register in place of pins. */
  Meter: [...STATES.Meter, "compare"],
  /** Its pins are data, clock and latch, and `bytes` is the address of its outputs. */
  Chain: ["bytes", "count"],
  /** What to put in a register at power-on. */
  Setting: ["register", "value"],
  /** The header. It has no use for `next`, and has the first record of each list. */
  Table: ["length", "deviceId", "stampLow", "stampHigh", ...LISTS],
} as const;

export type RecordName = keyof typeof RECORDS;
export type Fields<Name extends RecordName> = Record<(typeof RECORDS)[Name][number], number>;

/** A pin is two words: a register and a mask. */
export type PinPlace = readonly [register: number, mask: number];

export const WORD_BYTES = 2;

/** The firmware imports these as well. */
export const ADDRESSES = {
  /** Below this the firmware keeps its buffers. */
  TABLE_AT: 192,
  /** Added to a pin's register where that is a byte of a chain, in the table. */
  SHIFTED: 0x4000,
} as const;

/** What is left beside the buffers, the variables and the stack. */
export const TABLE_ROOM_BYTES: Readonly<Record<BoardName, number>> = { uno: 1450, mega: 7000 };
