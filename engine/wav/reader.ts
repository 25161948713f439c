import { closeSync, fstatSync, openSync, readSync } from "node:fs";
import { endianness } from "node:os";
import { prefixErrors } from "../util/errors.js";
import { DECODERS } from "./decoders.js";
import { parseHeader, type WavHeader } from "./header.js";

const IS_LITTLE_ENDIAN = endianness() === "LE";

/** Streams a WAV file, holding no more of it in memory than one call asks for. */
export class WavReader {
  readonly header: WavHeader;
  /** The next frame to be read. */
  position = 0;
  private readonly file: number;
  private bytes = Buffer.alloc(0);

  constructor(readonly path: string) {
    this.file = prefixErrors(path, () => openSync(path, "r"));
    const readAt = (offset: number, length: number): Buffer => {
      const bytes = Buffer.alloc(length);
      return bytes.subarray(0, readSync(this.file, bytes, 0, length, offset));
    };
    try {
      this.header = prefixErrors(path, () => parseHeader(readAt, fstatSync(this.file).size));
    } catch (error) {
      this.close();
      throw error;
    }
  }

  /** Fills `output` with the next interleaved frames, and with silence past the end. */
  read(output: Float32Array): void {
    const { channels, frameBytes, dataOffset, encoding, littleEndian } = this.header;
    const frames = Math.min(output.length / channels, this.header.frames - this.position);
    const length = frames * frameBytes;
    const isNative = encoding === "float32" && littleEndian === IS_LITTLE_ENDIAN;
    if (!isNative && this.bytes.length < length) this.bytes = Buffer.alloc(length);
    const { buffer, byteOffset } = isNative ? output : this.bytes;
    const view = new DataView(buffer, byteOffset, length);
    prefixErrors(this.path, () => {
      const count = readSync(this.file, view, 0, length, dataOffset + this.position * frameBytes);
      if (count < length) throw new Error("the file became shorter while it was being read.");
    });
    if (!isNative) DECODERS[encoding](view, littleEndian, output.subarray(0, frames * channels));
    output.fill(0, frames * channels);
    this.position += frames;
  }

  close(): void {
    closeSync(this.file);
  }
}
