/** The WAV files of one take, one for each input. Each file is valid and playable at all times. */
import { closeSync, ftruncateSync, mkdirSync, openSync, statfsSync, writeSync } from "node:fs";
import { join } from "node:path";
import { errorCode } from "../util/errors.js";
import { slug } from "../util/slug.js";
import { latestTake, takeName } from "../wav/takes.js";
import { floatWavHeader } from "../wav/writer.js";

/** The smaller of these two is left free on the disk, so that the state can still be saved there. */
const RESERVE = { bytes: 64 * 1024 * 1024, share: 0.05 } as const;
const MAX_NAME_LENGTH = 40;

function writeAll(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(file, bytes, done, bytes.length - done, position + done);
}

/** Claims the next take number by creating its folder, so that two consoles cannot get the same number. */
function claimNumber(folder: string): number {
  mkdirSync(folder, { recursive: true });
  for (let number = latestTake(folder) + 1; ; number++) {
    try {
      mkdirSync(join(folder, takeName(number)));
      return number;
    } catch (error) {
      if (errorCode(error) !== "EEXIST") throw error;
    }
  }
}

export class Take {
  readonly number: number;
  readonly path: string;
  /** The length that the files' headers give. */
  frames = 0;
  private readonly files: number[] = [];
  private readonly headerBytes: number;

  constructor(
    folder: string,
    private readonly rateHz: number,
  ) {
    this.number = claimNumber(folder);
    this.path = join(folder, takeName(this.number));
    this.headerBytes = this.header.length;
  }

  /** An input that is added during the take starts with silence. */
  addInput(name: string): void {
    const number = String(this.files.length + 1).padStart(2, "0");
    const baseName = [number, [...slug(name)].slice(0, MAX_NAME_LENGTH).join("")].filter(Boolean).join("-");
    const file = openSync(join(this.path, `${baseName}.wav`), "wx");
    this.files.push(file);
    ftruncateSync(file, this.headerBytes + 4 * this.frames);
    writeAll(file, this.header, 0);
  }

  checkFreeSpace(frames: number): void {
    const { bavail, blocks, bsize } = statfsSync(this.path);
    const reserveBytes = Math.min(RESERVE.bytes, RESERVE.share * blocks * bsize);
    if (blocks > 0 && bavail * bsize < reserveBytes + 4 * frames * this.files.length)
      throw new Error("the disk is full");
  }

  /** Writes after the end of an input's file. The samples become part of the take when `extend` is called. */
  write(input: number, samples: Uint8Array): void {
    writeAll(this.files[input] as number, samples, this.headerBytes + 4 * this.frames);
  }

  extend(frames: number): void {
    this.frames += frames;
    const { header } = this;
    for (const file of this.files) writeAll(file, header, 0);
  }

  /** Closes the files, and drops any samples written since the last `extend`. */
  close(): void {
    for (const file of this.files.splice(0)) {
      ftruncateSync(file, this.headerBytes + 4 * this.frames);
      closeSync(file);
    }
  }

  private get header(): Buffer {
    return floatWavHeader({ channels: 1, rateHz: this.rateHz, frames: this.frames }, true);
  }
}
