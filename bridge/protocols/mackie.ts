/** The parts of Mackie Control that are more than a plain note or pitch bend. */
import type { MidiMessage } from "./midi.js";

const MANUFACTURER = [0x00, 0x00, 0x66] as const;
const COMMAND = { hello: 0x01, lcd: 0x12, meterMode: 0x20 } as const;
const METER_MODE_SIGNAL_LED = 0x01;

export const LED = { off: 0x00, blinking: 0x01, on: 0x7f } as const;
export type Light = keyof typeof LED;
export const OVERLOAD = { set: 0xe, clear: 0xf } as const;

/** The level in dBFS from which each of the steps 1 to 12 is lit. Step 13 is for anything above the last. */
const METER_STEPS_DB = [-60, -50, -40, -30, -20, -14, -10, -8, -6, -4, -2, 0] as const;
/** A sampled sine's peak falls a little short of its nominal level. */
const METER_TOLERANCE_DB = 0.05;

const sysex = (deviceId: number, ...data: number[]): MidiMessage => ({
  type: "sysex",
  data: [...MANUFACTURER, deviceId, ...data],
});

/** A unit says this when it has been switched on, and has forgotten all that it was showing. */
export function isHello(message: MidiMessage): boolean {
  return (
    message.type === "sysex" &&
    MANUFACTURER.every((byte, index) => message.data[index] === byte) &&
    message.data[4] === COMMAND.hello
  );
}

/** Bit 6 is the direction and bits 0 to 5 the ticks. Some units send no ticks for one. */
export function vpotTicks(value: number): number {
  return Math.max(1, value & 0x3f) * (value & 0x40 ? -1 : 1);
}

/** Bit 6 is the centre LED, bits 4 and 5 the mode, and bits 0 to 3 the position: 1 to 11, or 0 for dark. */
export function ringValue(travel: number | undefined, isCentred: boolean): number {
  if (travel === undefined) return 0;
  const position = 1 + Math.round(travel * 10);
  const fillFromLeft = 0x20;
  return isCentred ? position | (travel === 0.5 ? 0x40 : 0) : position | fillFromLeft;
}

export function meterStep(peakDb: number): number {
  return (
    METER_STEPS_DB.filter((fromDb) => peakDb >= fromDb - METER_TOLERANCE_DB).length +
    (peakDb > METER_TOLERANCE_DB ? 1 : 0)
  );
}

/** `code` is a step, or one of `OVERLOAD`. */
export function meterMessage(strip: number, code: number): MidiMessage {
  return { type: "pressure", channel: 0, value: (strip << 4) | code };
}

/** Leaves the LCD to its text: the other modes draw the meter over it. */
export function enableMeter(deviceId: number, strip: number): MidiMessage {
  return sysex(deviceId, COMMAND.meterMode, strip, METER_MODE_SIGNAL_LED);
}

const PLAIN_LETTERS: Readonly<Record<string, string>> = {
  ß: "ss",
  æ: "ae",
  Æ: "AE",
  ø: "o",
  Ø: "O",
  ł: "l",
  Ł: "L",
  đ: "d",
  "’": "'",
};

/** The display knows only printable ASCII, and a byte above 127 would end the message and start another. */
export function lcdText(text: string): string {
  const unaccented = text.normalize("NFKD").replace(/\p{M}/gu, "").replace(/\s/g, " ");
  return unaccented.replace(/[^ -~]/gu, (character) => PLAIN_LETTERS[character] ?? "?");
}

/** Fills `width` characters, of which the last is a space between strips. */
export function lcdMessage(deviceId: number, offset: number, width: number, text: string): MidiMessage {
  const cell = lcdText(text)
    .slice(0, width - 1)
    .padEnd(width);
  return sysex(deviceId, COMMAND.lcd, offset, ...Buffer.from(cell, "ascii"));
}
