/** Firmata parser. firmata-io is not used: it takes any three bytes for a reading, even across a reset. */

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
/** The number of pins in one digital message. */
export const PINS_PER_PORT = 8;

/** The bytes of one message. An empty one stands for bytes that belong to no message. */
export type FirmataMessage = readonly number[];

const NOISE: FirmataMessage = [];
/** An Arduino Mega's list of pin capabilities has about 650 bytes. */
const MAX_SYSEX_BYTES = 2048;

/** The highest valid last byte of a three-byte message. Undefined if `status` starts no such message. */
function maxLastByteOf(status: number): number | undefined {
  if ((status & 0xf0) === FIRMATA.analog) return 7;
  if ((status & 0xf0) === FIRMATA.digital) return 1;
  return status === FIRMATA.version ? 0x7f : undefined;
}

export class FirmataParser {
  private bytes: number[] = [];

  push(input: Iterable<number>): FirmataMessage[] {
    return [...input].flatMap((byte) => this.parseByte(byte));
  }

  private parseByte(byte: number): FirmataMessage[] {
    const [status] = this.bytes;
    const isSysex = status === FIRMATA.sysex;
    if (byte >= 0x80 && !(isSysex && byte === FIRMATA.endOfSysex)) {
      const isStart = byte === FIRMATA.sysex || maxLastByteOf(byte) !== undefined;
      this.bytes = isStart ? [byte] : [];
      return isStart && status === undefined ? [] : [NOISE];
    }
    if (status === undefined) return [NOISE];
    const length = this.bytes.push(byte);
    if (isSysex ? byte !== FIRMATA.endOfSysex && length < MAX_SYSEX_BYTES : length < 3) return [];
    const message = this.bytes.splice(0);
    return [(isSysex ? byte === FIRMATA.endOfSysex : byte <= (maxLastByteOf(status) ?? 0)) ? message : NOISE];
  }
}
