import { closeSync, existsSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { prefixErrors, UserError } from "../util/errors.js";
import { TAG_FLOAT, UNKNOWN_SIZE, type WavHeader } from "./header.js";

type FloatWav = Pick<WavHeader, "channels" | "rateHz" | "frames">;

type Field = readonly [bytes: 2 | 4 | 8, value: number];

function pack(id: string, ...fields: Field[]): Buffer {
  const parts = fields.map(([bytes, value]) => {
    const part = Buffer.alloc(8);
    part.writeBigUInt64LE(BigInt(value));
    return part.subarray(0, bytes);
  });
  return Buffer.concat([Buffer.from(id, "latin1"), ...parts]);
}

function chunk(id: string, ...fields: Field[]): Buffer {
  return pack(id, [4, fields.reduce((sum, [bytes]) => sum + bytes, 0)], ...fields);
}

const DS64_BYTES = 36;

/** The header of a 32-bit float file, RF64 if the sizes pass 32 bits. `mayGrow` pads a RIFF header to RF64's length. */
export function floatWavHeader({ channels, rateHz, frames }: FloatWav, mayGrow = false): Buffer {
  const frameBytes = channels * 4;
  const dataBytes = frames * frameBytes;
  const byteRate = rateHz * frameBytes;
  const format = Buffer.concat([
    chunk("fmt ", [2, TAG_FLOAT], [2, channels], [4, rateHz], [4, byteRate], [2, frameBytes], [2, 32], [2, 0]),
    chunk("fact", [4, Math.min(frames, UNKNOWN_SIZE)]),
  ]);
  const riffBytes = 4 + format.length + 8 + dataBytes;
  const padding = mayGrow ? chunk("JUNK", [8, 0], [8, 0], [8, 0], [4, 0]) : Buffer.alloc(0);
  if (riffBytes + padding.length < UNKNOWN_SIZE) {
    const riff = pack("RIFF", [4, riffBytes + padding.length]);
    return Buffer.concat([riff, pack("WAVE"), padding, format, pack("data", [4, dataBytes])]);
  }
  const sizes = chunk("ds64", [8, riffBytes + DS64_BYTES], [8, dataBytes], [8, frames], [4, 0]);
  return Buffer.concat([pack("RF64", [4, UNKNOWN_SIZE]), pack("WAVE"), sizes, format, pack("data", [4, UNKNOWN_SIZE])]);
}

export function refuseOverwriting(output: string, sources: readonly (string | undefined)[]): void {
  const identity = (path: string): string | undefined => {
    const stats = prefixErrors(path, () => statSync(path, { throwIfNoEntry: false, bigint: true }));
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  };
  const target = identity(output);
  if (target && sources.some((source) => source !== undefined && identity(source) === target)) {
    throw new UserError(`${output}: this file is being read, so it cannot also be the output.`);
  }
}

/** Streams interleaved `spans` to a file. An existing file is replaced only once the new one is complete. */
export function writeFloatWav(path: string, wav: FloatWav, spans: Iterable<Float32Array>): void {
  const isSpecial = prefixErrors(path, () => statSync(path, { throwIfNoEntry: false })?.isFile() === false);
  const target = !isSpecial && existsSync(path) ? realpathSync(path) : path;
  // A device or a pipe is written in place: renaming over it would remove it.
  const tempPath = isSpecial ? target : `${target}.${process.pid}.part`;
  const file = prefixErrors(path, () => openSync(tempPath, isSpecial ? "w" : "wx"));
  try {
    try {
      prefixErrors(path, () => writeFileSync(file, floatWavHeader(wav)));
      for (const span of spans) prefixErrors(path, () => writeFileSync(file, span));
    } finally {
      closeSync(file);
    }
    if (!isSpecial) prefixErrors(path, () => renameSync(tempPath, target));
  } finally {
    if (!isSpecial) rmSync(tempPath, { force: true });
  }
}
