/** Windows' WAVEFORMATEXTENSIBLE. */
import { koffi, type Pointer } from "../../system/native.js";
import { guid } from "./com.js";

export interface Layout {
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
/** What a card may take in exclusive mode, best first. */
export const ENCODINGS: readonly Encoding[] = [
  FLOAT,
  { bytes: 4, bits: 32 },
  { bytes: 4, bits: 24 },
  { bytes: 3, bits: 24 },
  { bytes: 2, bits: 16 },
];

const AT = {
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

export function readLayout(format: Pointer): Layout {
  const read = (offset: number, type: string): number => koffi().decode(format, offset, type);
  const channelMask = read(AT.tag, "uint16_t") === EXTENSIBLE ? read(AT.mask, "uint32_t") : 0;
  return { channels: read(AT.channels, "uint16_t"), channelMask, rateHz: read(AT.rate, "uint32_t") };
}

export function waveFormat({ channels, channelMask, rateHz }: Layout, { bytes, bits, isFloat }: Encoding): Buffer {
  const format = Buffer.concat([
    Buffer.alloc(AT.subtype),
    guid(`0000000${isFloat ? 3 : 1}-0000-0010-8000-00aa00389b71`),
  ]);
  format.writeUInt16LE(EXTENSIBLE, AT.tag);
  format.writeUInt16LE(channels, AT.channels);
  format.writeUInt32LE(rateHz, AT.rate);
  format.writeUInt32LE(rateHz * channels * bytes, AT.byteRate);
  format.writeUInt16LE(channels * bytes, AT.frameBytes);
  format.writeUInt16LE(8 * bytes, AT.containerBits);
  format.writeUInt16LE(format.length - AT.bits, AT.extraBytes);
  format.writeUInt16LE(bits, AT.bits);
  format.writeUInt32LE(channelMask, AT.mask);
  return format;
}
