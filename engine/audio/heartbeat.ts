/**
 * A few words of memory that outlive the engine: whether blocks are flowing, and which plug-in is running. They lie in a
 * file that the supervisor holds and the engine maps. After them come the plug-ins' addresses, a line each.
 */
import { existsSync, fstatSync, ftruncateSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { koffi, ownProcess, type Pointer } from "../system/native.js";

export const SIGN = {
  /** Changes with every block, and is 0 before the first. */
  pulse: 0,
  /** The index of a plug-in plus one, or 0: for the audio thread, and for the control thread. */
  running: 1,
  opening: 2,
} as const;

const WORDS = Object.keys(SIGN).length;
const [PROT_READ_WRITE, MAP_SHARED] = [3, 1];
/** Memory, where there is a choice: a disk could make the audio thread wait. */
const FOLDER = existsSync("/dev/shm") ? "/dev/shm" : tmpdir();

/** The supervisor's side. */
export class Heartbeat {
  private constructor(readonly file: number) {}

  /** Nothing where the system has no such files. */
  static create(): Heartbeat | undefined {
    if (process.platform === "win32") return undefined;
    try {
      const folder = mkdtempSync(join(FOLDER, "lockstep-"));
      const witness = new Heartbeat(openSync(join(folder, "witness"), "w+"));
      rmSync(folder, { recursive: true });
      witness.clear();
      return witness;
    } catch {
      return undefined;
    }
  }

  get pulse(): number {
    return this.read(4 * WORDS).readInt32LE(4 * SIGN.pulse);
  }

  /** The addresses of all the plug-ins that have been loaded. */
  get plugins(): string[] {
    return this.read(fstatSync(this.file).size)
      .toString("utf8", 4 * WORDS)
      .split("\n")
      .slice(0, -1);
  }

  /** The one whose code is running, or was when the engine died. */
  get suspect(): string | undefined {
    const words = this.read(4 * WORDS);
    return this.plugins[(words.readInt32LE(4 * SIGN.opening) || words.readInt32LE(4 * SIGN.running)) - 1];
  }

  /** Whether the control thread is in a plug-in, as it is only for a moment. */
  get isOpening(): boolean {
    return this.read(4 * WORDS).readInt32LE(4 * SIGN.opening) !== 0;
  }

  clear(): void {
    ftruncateSync(this.file, writeSync(this.file, Buffer.alloc(4 * WORDS), 0, 4 * WORDS, 0));
  }

  private read(length: number): Buffer {
    const bytes = Buffer.alloc(length);
    readSync(this.file, bytes, 0, length, 0);
    return bytes;
  }
}

/** For the engine. Nothing if the file cannot be mapped. */
export function mapWitness(file: number): Pointer | undefined {
  try {
    const mmap = ownProcess().func("intptr_t mmap(void*, size_t, int, int, int, long)");
    const address = BigInt(mmap(null, 4 * WORDS, PROT_READ_WRITE, MAP_SHARED, file, 0));
    return address === -1n ? undefined : address;
  } catch {
    return undefined;
  }
}

/** Without a mapping, words that nobody reads. */
export const signsAt = (pointer: Pointer | undefined): Int32Array =>
  pointer === undefined ? new Int32Array(WORDS) : new Int32Array(koffi().view(pointer, 4 * WORDS));

export function nameSuspect(file: number, address: string): void {
  try {
    writeSync(file, `${address}\n`, fstatSync(file).size);
  } catch {
    // It then cannot be blamed.
  }
}
