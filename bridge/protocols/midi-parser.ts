import { decode, type MidiMessage, STATUS } from "./midi.js";

const MAX_SYSEX_BYTES = 4096;
const ACTIVE_SENSING = 0xfe;
const UNDEFINED_STATUSES: readonly number[] = [0xf4, 0xf5, 0xf9, 0xfd];
/** Time code, song position, song select and tune request. */
const SYSTEM_DATA_BYTES = new Map([
  [0xf1, 1],
  [0xf2, 2],
  [0xf3, 1],
  [0xf6, 0],
]);

function dataBytesOf(status: number): number {
  const kind = status & 0xf0;
  return SYSTEM_DATA_BYTES.get(status) ?? (kind === STATUS.program || kind === STATUS.pressure ? 1 : 2);
}

/** Reads a MIDI byte stream, however it is cut into chunks. `onDropped` hears of every byte that belongs to nothing. */
export class MidiParser {
  private status?: number;
  private data: number[] = [];
  /** The bytes of the unfinished message, with its status unless that is a running one. */
  private pendingBytes = 0;

  constructor(private readonly onDropped: (bytes: number) => void) {}

  push(chunk: Iterable<number>): MidiMessage[] {
    const messages: MidiMessage[] = [];
    for (const byte of chunk) {
      const message = byte < 0x80 ? this.takeData(byte) : this.takeStatus(byte);
      if (message) messages.push(message);
    }
    return messages;
  }

  private takeStatus(byte: number): MidiMessage | undefined {
    const isUndefined = UNDEFINED_STATUSES.includes(byte);
    // Real-time bytes may fall anywhere, and leave the message around them alone.
    if (byte >= STATUS.clock) {
      if (isUndefined) this.onDropped(1);
      return isUndefined || byte === ACTIVE_SENSING ? undefined : decode(byte, []);
    }
    if (byte === STATUS.endOfSysex && this.status === STATUS.sysex) return { type: "sysex", data: this.finish() };
    this.abandon();
    if (isUndefined || byte === STATUS.endOfSysex) {
      this.onDropped(1);
    } else if (dataBytesOf(byte) > 0) {
      this.status = byte;
      this.pendingBytes = 1;
    }
    return undefined;
  }

  private takeData(byte: number): MidiMessage | undefined {
    const { status } = this;
    this.data.push(byte);
    this.pendingBytes += 1;
    if (status === undefined || this.data.length > MAX_SYSEX_BYTES) this.abandon();
    else if (status !== STATUS.sysex && this.data.length === dataBytesOf(status)) return decode(status, this.finish());
    return undefined;
  }

  /** Only a channel message's status runs on. */
  private finish(): number[] {
    const { data } = this;
    this.data = [];
    this.pendingBytes = 0;
    if ((this.status ?? 0) >= STATUS.sysex) this.status = undefined;
    return data;
  }

  private abandon(): void {
    if (this.pendingBytes > 0) this.onDropped(this.pendingBytes);
    this.finish();
    this.status = undefined;
  }
}
