/**
 * Cuts a Firmata board's bytes into messages. firmata-io would do that too, but it takes any three bytes for a
 * reading, even those on either side of a reset.
 */

export const FIRMATA = {
  digital: 0x90,
  reportAnalog: 0xc0,
  reportDigital: 0xd0,
  analog: 0xe0,
  sysex: 0xf0,
  pinMode: 0xf4,
  endOfSysex: 0xf7,
  version: 0xf9,
  /** A system-exclusive command. */
  firmwareName: 0x79,
} as const;

/** `pullUp` came with Firmata 2.5. */
export const PIN_MODE = { input: 0, output: 1, analog: 2, pullUp: 11 } as const;
/** A digital message carries this many pins. */
export const PORT_PINS = 8;

/** A whole message. One without bytes stands for any that belong to none. */
export type Frame = readonly number[];

const NOISE: Frame = [];
/** A Mega's list of what its pins can do has about 650. */
const MAX_SYSEX_BYTES = 2048;

/** The most that the last of a message's three bytes can be. */
function limitOf(status: number): number | undefined {
  if ((status & 0xf0) === FIRMATA.analog) return 7;
  if ((status & 0xf0) === FIRMATA.digital) return 1;
  return status === FIRMATA.version ? 0x7f : undefined;
}

export class FirmataParser {
  private bytes: number[] = [];

  push(chunk: Iterable<number>): Frame[] {
    return [...chunk].flatMap((byte) => this.take(byte));
  }

  private take(byte: number): Frame[] {
    const [status] = this.bytes;
    const isSysex = status === FIRMATA.sysex;
    if (byte >= 0x80 && !(isSysex && byte === FIRMATA.endOfSysex)) {
      const isStart = byte === FIRMATA.sysex || limitOf(byte) !== undefined;
      this.bytes = isStart ? [byte] : [];
      return isStart && status === undefined ? [] : [NOISE];
    }
    if (status === undefined) return [NOISE];
    const length = this.bytes.push(byte);
    if (isSysex ? byte !== FIRMATA.endOfSysex && length < MAX_SYSEX_BYTES : length < 3) return [];
    const frame = this.bytes.splice(0);
    return [(isSysex ? byte === FIRMATA.endOfSysex : byte <= (limitOf(status) ?? 0)) ? frame : NOISE];
  }
}
