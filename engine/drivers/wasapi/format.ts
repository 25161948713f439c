/** Reads and writes Windows' WAVEFORMATEXTENSIBLE. */
import { koffi, type Pointer } from "../../system/native.js";
import { guid } from "./com.js";

export interface MixFormat {
  readonly channels: number;
  /** Which loudspeaker each channel is for. */
  readonly channelMask: number;
  readonly rateHz: number;
}

export interface Encoding {
  readonly bytes: number;
  readonly bits: number;
  readonly isFloat?: boolean;
}

export const FLOAT: Encoding = { bytes: 4, bits: 32, isFloat: true };
/** The encodings to try in exclusive mode, best first. */
export const ENCODINGS: readonly Encoding[] = [
  FLOAT,
  { bytes: 4, bits: 32 },
  { bytes: 4, bits: 24 },
  { bytes: 3, bits: 24 },
  { bytes: 2, bits: 16 },
];

const OFFSET = {
  tag: 0,
  channels: 2,
  rate: 4,
  byteRate: 8,
  frameBytes: 12,
  containerBits: 14,
  extraBytes: 16,
  bits: 18,
  mask: 20,
  subtype: 24,
} as const;
const EXTENSIBLE = 0xfffe;

export function readMixFormat(format: Pointer): MixFormat {
  const read = (offset: number, type: string): number => koffi().decode(format, offset, type);
  const channelMask = read(OFFSET.tag, "uint16_t") === EXTENSIBLE ? read(OFFSET.mask, "uint32_t") : 0;
  return { channels: read(OFFSET.channels, "uint16_t"), channelMask, rateHz: read(OFFSET.rate, "uint32_t") };
}

export function waveFormat({ channels, channelMask, rateHz }: MixFormat, { bytes, bits, isFloat }: Encoding): Buffer {
  const subtype = guid(`0000000${isFloat ? 3 : 1}-0000-0010-8000-00aa00389b71`);
  const format = Buffer.concat([Buffer.alloc(OFFSET.subtype), subtype]);
  format.writeUInt16LE(EXTENSIBLE, OFFSET.tag);
  format.writeUInt16LE(channels, OFFSET.channels);
  format.writeUInt32LE(rateHz, OFFSET.rate);
  format.writeUInt32LE(rateHz * channels * bytes, OFFSET.byteRate);
  format.writeUInt16LE(channels * bytes, OFFSET.frameBytes);
  format.writeUInt16LE(8 * bytes, OFFSET.containerBits);
  format.writeUInt16LE(format.length - OFFSET.bits, OFFSET.extraBytes);
  format.writeUInt16LE(bits, OFFSET.bits);
  format.writeUInt32LE(channelMask, OFFSET.mask);
  return format;
}
