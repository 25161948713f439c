/** The files of one take: one for each input, and every one playable at every instant. */
import { closeSync, ftruncateSync, mkdirSync, openSync, statfsSync, writeSync } from "node:fs";
import { join } from "node:path";
import { errorCode } from "../util/errors.js";
import { slug } from "../util/slug.js";
import { latestTake, takeName } from "../wav/takes.js";
import { floatWavHeader } from "../wav/writer.js";

/** What is left free, so that the mix can still be saved on the same disk. */
const RESERVE = { bytes: 64 * 1024 * 1024, share: 0.05 } as const;
const MAX_NAME_LENGTH = 40;

function writeAll(file: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) done += writeSync(file, bytes, done, bytes.length - done, position + done);
}

/** Making the folder is what claims a number, even against another console. */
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
  /** What the headers say. */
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

  /** One that joins late starts with silence. */
  addInput(name: string): void {
    const number = String(this.files.length + 1).padStart(2, "0");
    const stem = [number, [...slug(name)].slice(0, MAX_NAME_LENGTH).join("")].filter(Boolean).join("-");
    const file = openSync(join(this.path, `${stem}.wav`), "wx");
    this.files.push(file);
    ftruncateSync(file, this.headerBytes + 4 * this.frames);
    writeAll(file, this.header, 0);
  }

  checkRoom(frames: number): void {
    const { bavail, blocks, bsize } = statfsSync(this.path);
    const reserveBytes = Math.min(RESERVE.bytes, RESERVE.share * blocks * bsize);
    if (blocks > 0 && bavail * bsize < reserveBytes + 4 * frames * this.files.length)
      throw new Error("the disk is full");
  }

  /** Writes after the end of an input's file. It counts once `extend` is called. */
  write(input: number, samples: Uint8Array): void {
    writeAll(this.files[input] as number, samples, this.headerBytes + 4 * this.frames);
  }

  extend(frames: number): void {
    this.frames += frames;
    const { header } = this;
    for (const file of this.files) writeAll(file, header, 0);
  }

  /** Cuts off whatever does not count. */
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
