/** The multiplexers and shift registers between a board and its controls. */
import type { WrittenChip, WrittenPins } from "../schema/wiring-keys.js";
import { type Need, type Pin, type PinBook, refuse } from "./pins.js";

export interface Multiplexer {
  readonly type: "74HC4051";
  readonly name: string;
  readonly common: Pin;
  readonly select: readonly Pin[];
}

export interface Chain {
  readonly type: "74HC595";
  readonly name: string;
  readonly data: Pin;
  readonly clock: Pin;
  readonly latch: Pin;
  readonly count: number;
}

export type Chip = Multiplexer | Chain;

const SELECT_LINES = 3;
/** Each takes 78 bytes to write, so four can be written ten times a second. */
const MAX_FIRMATA_REGISTERS = 4;

export function wireChip(name: string, chip: WrittenChip, earlier: readonly Chip[], book: PinBook): Chip {
  if (!/^[a-z]\w*$/.test(name)) refuse("a chip's name is a letter, and then letters, digits or _.");
  const one = (written: WrittenPins, need: Need, role: string): Pin =>
    book.claim(book.readExactly(1, written, role)[0] as Pin, need, `${name}'s ${role}`);
  if (chip.type === "74HC595") {
    const [data, clock, latch] = (["data", "clock", "latch"] as const).map((role) => one(chip[role], "own", role));
    return { ...chip, name, data, clock, latch } as Chain;
  }
  const select = book.readExactly(SELECT_LINES, chip.select, "select").map((pin, line) => {
    const isShared = earlier.some((other) => "select" in other && other.select[line]?.name === pin.name);
    return isShared ? pin : book.claim(pin, "own", `${name}'s S${line}`);
  });
  return { ...chip, name, common: one(chip.common, "ownAnalog", "common"), select };
}

export function checkForFirmata(chip: WrittenChip, earlier: readonly Chip[]): void {
  if (!("count" in chip)) refuse("Firmata is too slow to scan a multiplexer. Use firmware: native.");
  if (earlier.reduce((sum, other) => sum + ("count" in other ? other.count : 0), chip.count) > MAX_FIRMATA_REGISTERS)
    refuse(`Firmata is too slow for more than ${MAX_FIRMATA_REGISTERS} shift registers. Use firmware: native.`);
}
