/**
 * A few words of memory that outlive the engine: whether blocks are flowing, and which plug-in is running. They are in
 * a file that the supervisor holds and the engine maps. The addresses of the plug-ins' inserts follow, one a line.
 */
import { existsSync, fstatSync, ftruncateSync, mkdtempSync, openSync, readSync, rmSync, writeSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { koffi, ownProcess, type Pointer } from "../system/native.js";
import { ignoreErrors } from "../util/errors.js";

export const HEARTBEAT = {
  /** Changes with every block, and is 0 before the first. */
  beat: 0,
  /** The plug-in that the audio thread is running: its index plus one, or 0. */
  running: 1,
  /** The plug-in that the control thread is opening, in the same form. */
  opening: 2,
} as const;

const WORDS = Object.keys(HEARTBEAT).length;
const [PROT_READ_WRITE, MAP_SHARED] = [3, 1];
/** A folder in RAM where there is one, because a disk could make the audio thread wait. */
const FOLDER = existsSync("/dev/shm") ? "/dev/shm" : tmpdir();

/** The supervisor's view of the heartbeat file. */
export class Heartbeat {
  private constructor(readonly file: number) {}

  /** Returns `undefined` on Windows, or if the file cannot be made. */
  static create(): Heartbeat | undefined {
    if (process.platform === "win32") return undefined;
    return ignoreErrors(() => {
      const folder = mkdtempSync(join(FOLDER, "lockstep-"));
      const heartbeat = new Heartbeat(openSync(join(folder, "heartbeat"), "w+"));
      rmSync(folder, { recursive: true });
      heartbeat.clear();
      return heartbeat;
    });
  }

  get beat(): number {
    return this.read(4 * WORDS).readInt32LE(4 * HEARTBEAT.beat);
  }

  /** The addresses of all the plug-ins that have been loaded. */
  get plugins(): string[] {
    return this.read(fstatSync(this.file).size)
      .toString("utf8", 4 * WORDS)
      .split("\n")
      .slice(0, -1);
  }

  /** The address of the plug-in whose code is running, or was running when the engine died. */
  get activePlugin(): string | undefined {
    const words = this.read(4 * WORDS);
    return this.plugins[(words.readInt32LE(4 * HEARTBEAT.opening) || words.readInt32LE(4 * HEARTBEAT.running)) - 1];
  }

  /** Whether the control thread is opening a plug-in, which normally takes only a moment. */
  get isOpening(): boolean {
    return this.read(4 * WORDS).readInt32LE(4 * HEARTBEAT.opening) !== 0;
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

/** Maps the file into the engine's memory. Returns `undefined` if that fails. */
export function mapHeartbeat(file: number): Pointer | undefined {
  return ignoreErrors(() => {
    const mmap = ownProcess().func("intptr_t mmap(void*, size_t, int, int, int, long)");
    const address = BigInt(mmap(null, 4 * WORDS, PROT_READ_WRITE, MAP_SHARED, file, 0));
    return address === -1n ? undefined : address;
  });
}

/** A view of the mapped words. Without a mapping, gives private words that nobody reads. */
export const heartbeatWords = (pointer: Pointer | undefined): Int32Array =>
  pointer === undefined ? new Int32Array(WORDS) : new Int32Array(koffi().view(pointer, 4 * WORDS));

export function appendPluginAddress(file: number, address: string): void {
  // If the write fails, the supervisor cannot blame this plug-in for a crash.
  ignoreErrors(() => writeSync(file, `${address}\n`, fstatSync(file).size));
}
