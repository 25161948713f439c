/** Finds the format and the samples in a RIFF, RIFX, RF64 or BW64 file, whatever other chunks it has. */
import { LIMITS } from "../params/limits.js";
import { UserError } from "../util/errors.js";
import { type Encoding, isEncoding } from "./decoders.js";

interface WavFormat {
  readonly encoding: Encoding;
  readonly littleEndian: boolean;
  readonly channels: number;
  readonly rateHz: number;
  readonly frameBytes: number;
}

export interface WavHeader extends WavFormat {
  readonly dataOffset: number;
  readonly frames: number;
  /** Whether the header claims more data than the file has, or gives no size, as after a recording that was cut off. */
  readonly isUnfinished: boolean;
}

/** Reads part of a file. Gives fewer bytes than asked for at the end of the file. */
type ReadAt = (offset: number, length: number) => Buffer;

export const TAG_FLOAT = 3;
export const UNKNOWN_SIZE = 0xffff_ffff;
const TAG_PCM = 1;
const TAG_EXTENSIBLE = 0xfffe;
const MAX_CHUNKS = 1000;

const COMPRESSIONS = new Map([
  [0x02, "Microsoft ADPCM"],
  [0x06, "A-law"],
  [0x07, "mu-law"],
  [0x11, "IMA ADPCM"],
  [0x31, "GSM 6.10"],
  [0x50, "MPEG"],
  [0x55, "MP3"],
]);

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Given the five bytes after a chunk, says whether the next chunk's id starts at once, with no pad byte. */
const isUnpadded = (next: string): boolean => /^(fmt |data|[ -~]{4}[^ -~])/.test(next);

function parseFormat(chunk: Buffer, littleEndian: boolean): WavFormat {
  if (chunk.length < 16) throw new UserError("its fmt chunk is cut short.");
  const view = viewOf(chunk);
  const outerTag = view.getUint16(0, littleEndian);
  const tag = outerTag === TAG_EXTENSIBLE && chunk.length >= 26 ? view.getUint16(24, littleEndian) : outerTag;
  if (tag !== TAG_PCM && tag !== TAG_FLOAT) {
    const name = COMPRESSIONS.get(tag) ?? `format 0x${tag.toString(16)}`;
    throw new UserError(`it is compressed as ${name}, which Lockstep does not read. Convert it to PCM first.`);
  }
  const channels = view.getUint16(2, littleEndian);
  if (channels < 1 || channels > LIMITS.channels) {
    throw new UserError(`it has ${channels} channels. The limit is 1 to ${LIMITS.channels} inputs.`);
  }
  const rateHz = view.getUint32(4, littleEndian);
  if (rateHz < LIMITS.minRateHz || rateHz > LIMITS.maxRateHz) {
    throw new UserError(`its rate is ${rateHz} Hz. The limit is ${LIMITS.minRateHz} to ${LIMITS.maxRateHz} Hz.`);
  }
  // The container size decides the encoding, because a sample with fewer bits is left-justified in it.
  const frameBytes = view.getUint16(12, littleEndian);
  const containerBits = (8 * frameBytes) / channels;
  const encoding = `${tag === TAG_FLOAT ? "float" : "int"}${containerBits}`;
  const bits = view.getUint16(14, littleEndian);
  if (!isEncoding(encoding) || bits > containerBits) {
    const layout = `${channels} channels of ${bits} bits in frames of ${frameBytes} bytes`;
    throw new UserError(`its fmt chunk is damaged: ${layout}.`);
  }
  return { encoding, littleEndian, channels, rateHz, frameBytes };
}

export function parseHeader(readAt: ReadAt, fileBytes: number): WavHeader {
  const start = readAt(0, 12);
  if (!/^(RIFF|RIFX|RF64|BW64).{4}WAVE$/s.test(start.toString("latin1")))
    throw new UserError("this is not a WAV file.");
  const littleEndian = start.toString("latin1", 0, 4) !== "RIFX";
  const isRiffSizeCorrect = viewOf(start).getUint32(4, littleEndian) + 8 === fileBytes;
  let format: WavFormat | undefined;
  let data: { offset: number; bytes: number } | undefined;
  let ds64DataBytes: number | undefined;

  for (let offset = 12, count = 0; !(format && data) && offset + 8 <= fileBytes && count < MAX_CHUNKS; count++) {
    const head = readAt(offset, 8);
    const id = head.toString("latin1", 0, 4);
    let bytes = viewOf(head).getUint32(4, littleEndian);
    offset += 8;
    if (id === "fmt ") format = parseFormat(readAt(offset, Math.min(bytes, 40)), littleEndian);
    if (id === "ds64" && offset + 16 <= fileBytes) ds64DataBytes = Number(readAt(offset + 8, 8).readBigUInt64LE());
    if (id === "data") {
      if (bytes === UNKNOWN_SIZE) bytes = ds64DataBytes ?? Infinity;
      // A plain header on a file of more than 4 GB holds only the low 32 bits of the size.
      else bytes += 2 ** 32 * Math.max(0, Math.floor((fileBytes - offset - bytes) / 2 ** 32));
      // A recorder that was cut off has not yet written any size.
      data = { offset, bytes: bytes === 0 && !isRiffSizeCorrect && offset < fileBytes ? Infinity : bytes };
    }
    offset += bytes;
    // A chunk of odd size should be followed by a pad byte. Some writers leave it out.
    if (bytes % 2 === 1 && offset < fileBytes && !isUnpadded(readAt(offset, 5).toString("latin1"))) offset += 1;
  }
  if (!format || !data) throw new UserError(`it has no ${format ? "data" : "fmt"} chunk. It may have been cut short.`);
  const availableBytes = fileBytes - data.offset;
  const frames = Math.floor(Math.min(data.bytes, availableBytes) / format.frameBytes);
  return { ...format, dataOffset: data.offset, frames, isUnfinished: data.bytes > availableBytes };
}
