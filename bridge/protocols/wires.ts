/** Between MIDI messages and the values on a profile's wires. */
import { type Encoding, LSB_OFFSET, NRPN, type Wire } from "../../surface-config/index.js";
import type { MidiMessage } from "./midi.js";

/** An NRPN comes in halves, or in steps of 1 and -1. */
export type Part = "whole" | "msb" | "lsb" | "step";

export interface Reading {
  readonly wire: Wire;
  readonly part: Part;
  readonly value: number;
}

function plainReading(message: MidiMessage): Reading | undefined {
  const reading = (kind: Wire["kind"], channel: number, number: number, value: number): Reading => ({
    wire: { kind, channel: channel + 1, number },
    part: "whole",
    value,
  });
  if (message.type === "note") return reading("note", message.channel, message.note, message.velocity);
  if (message.type === "cc") return reading("cc", message.channel, message.controller, message.value);
  if (message.type === "program") return reading("program", message.channel, message.number, 1);
  return message.type === "pitchBend" ? reading("pitchBend", message.channel, 0, message.value) : undefined;
}

/** Remembers which NRPN each channel has selected. */
export class WireReader {
  private readonly selections = Array.from({ length: 16 }, () => ({ msb: 0, lsb: 0, isNrpn: false }));

  /** A control change that carries an NRPN is read both ways: only the profile knows which is meant. */
  read(message: MidiMessage): Reading[] {
    const plain = plainReading(message);
    if (!plain) return [];
    const carried = plain.wire.kind === "cc" && this.readNrpn(plain);
    return carried ? [plain, carried] : [plain];
  }

  private readNrpn({ wire: { channel, number }, value }: Reading): Reading | undefined {
    const selection = this.selections[channel - 1];
    if (!selection) return undefined;
    if (number === NRPN.numberMsb) Object.assign(selection, { msb: value, isNrpn: true });
    if (number === NRPN.numberLsb) Object.assign(selection, { lsb: value, isNrpn: true });
    if (number === NRPN.rpnMsb || number === NRPN.rpnLsb) selection.isNrpn = false;
    if (!selection.isNrpn) return undefined;
    const wire: Wire = { kind: "nrpn", channel, number: (selection.msb << 7) | selection.lsb };
    if (number === NRPN.dataMsb) return { wire, part: "msb", value };
    if (number === NRPN.dataLsb) return { wire, part: "lsb", value };
    if (number === NRPN.increment) return { wire, part: "step", value: 1 };
    return number === NRPN.decrement ? { wire, part: "step", value: -1 } : undefined;
  }
}

/** An NRPN of 7 bits has no LSB. */
export function messagesOn({ kind, channel: fromOne, number }: Wire, value: number, bits = 14): MidiMessage[] {
  const channel = fromOne - 1;
  const cc = (controller: number, data: number): MidiMessage => ({ type: "cc", channel, controller, value: data });
  const pair = (msb: number): MidiMessage[] => [cc(msb, value >> 7), cc(msb + LSB_OFFSET, value & 0x7f)];
  switch (kind) {
    case "cc":
      return [cc(number, value)];
    case "cc14":
      return pair(number);
    case "nrpn":
      return [
        cc(NRPN.numberMsb, number >> 7),
        cc(NRPN.numberLsb, number & 0x7f),
        ...(bits === 7 ? [cc(NRPN.dataMsb, value)] : pair(NRPN.dataMsb)),
      ];
    case "pitchBend":
      return [{ type: "pitchBend", channel, value }];
    case "note":
      return [{ type: "note", channel, note: number, velocity: value }];
    case "program":
      return [];
  }
}

/** How far an encoder was turned to the right. */
export const TICKS_OF: Readonly<Record<Encoding, (value: number) => number>> = {
  // Some Mackie units send no ticks for one.
  "sign-magnitude": (value) => Math.max(1, value & 0x3f) * (value & 0x40 ? -1 : 1),
  "twos-complement": (value) => (value < 64 ? value : value - 128),
  "binary-offset": (value) => value - 64,
};
