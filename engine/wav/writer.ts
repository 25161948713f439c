import { closeSync, existsSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { at, UserError } from "../util/errors.js";
import { TAG_FLOAT, UNKNOWN_SIZE } from "./header.js";

export interface FloatWav {
  readonly channels: number;
  readonly rateHz: number;
  readonly frames: number;
}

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

/** The header of a 32-bit float file: RF64 if its sizes do not fit in 32 bits. One that `mayGrow` has the same length as that. */
export function floatWavHeader({ channels, rateHz, frames }: FloatWav, mayGrow = false): Buffer {
  const frameBytes = channels * 4;
  const dataBytes = frames * frameBytes;
  const format = Buffer.concat([
    chunk(
      "fmt ",
      [2, TAG_FLOAT],
      [2, channels],
      [4, rateHz],
      [4, rateHz * frameBytes],
      [2, frameBytes],
      [2, 32],
      [2, 0],
    ),
    chunk("fact", [4, Math.min(frames, UNKNOWN_SIZE)]),
  ]);
  const riffBytes = 4 + format.length + 8 + dataBytes;
  const room = mayGrow ? chunk("JUNK", [8, 0], [8, 0], [8, 0], [4, 0]) : Buffer.alloc(0);
  if (riffBytes + room.length < UNKNOWN_SIZE) {
    return Buffer.concat([
      pack("RIFF", [4, riffBytes + room.length]),
      pack("WAVE"),
      room,
      format,
      pack("data", [4, dataBytes]),
    ]);
  }
  const sizes = chunk("ds64", [8, riffBytes + DS64_BYTES], [8, dataBytes], [8, frames], [4, 0]);
  return Buffer.concat([pack("RF64", [4, UNKNOWN_SIZE]), pack("WAVE"), sizes, format, pack("data", [4, UNKNOWN_SIZE])]);
}

export function refuseOverwriting(output: string, sources: readonly (string | undefined)[]): void {
  const identity = (path: string): string | undefined => {
    const stats = at(path, () => statSync(path, { throwIfNoEntry: false, bigint: true }));
    return stats?.isFile() ? `${stats.dev}:${stats.ino}` : undefined;
  };
  const target = identity(output);
  if (target && sources.some((source) => source !== undefined && identity(source) === target)) {
    throw new UserError(`${output}: this file is being read, so it cannot also be the output.`);
  }
}

/** Streams interleaved `spans` to a file. An older file of that name is replaced only once the new one is whole. */
export function writeFloatWav(path: string, wav: FloatWav, spans: Iterable<Float32Array>): void {
  const isSpecial = at(path, () => statSync(path, { throwIfNoEntry: false })?.isFile() === false);
  const target = !isSpecial && existsSync(path) ? realpathSync(path) : path;
  // A device or a pipe is written in place: renaming over it would remove it.
  const draft = isSpecial ? target : `${target}.${process.pid}.part`;
  const file = at(path, () => openSync(draft, isSpecial ? "w" : "wx"));
  try {
    try {
      at(path, () => writeFileSync(file, floatWavHeader(wav)));
      for (const span of spans) at(path, () => writeFileSync(file, span));
    } finally {
      closeSync(file);
    }
    if (!isSpecial) at(path, () => renameSync(draft, target));
  } finally {
    if (!isSpecial) rmSync(draft, { force: true });
  }
}
