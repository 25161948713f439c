/** Keeps the player's rings full. A `frame` counts all that was written to them; a `fileFrame` is a file position. */
import { type Located, locate } from "../dsp/memory/layout.js";
import { CHUNK_FRAMES, FilePlayer } from "../dsp/memory/records.js";
import { msToFrames } from "../params/units.js";
import type { WavReader } from "../wav/reader.js";
import { lengthAtRate, SEAM_MS, Stem } from "./stem.js";

export type Loop = readonly [from: number, to: number];

/** From `frame` on, the rings hold the files from `fileFrame` on. A seam is the jump from a loop's end to its start. */
interface Jump {
  readonly frame: number;
  readonly fileFrame: number;
  readonly isSeam?: boolean;
}

const PIECE_FRAMES = 4096;
/** When the loop changes, this much of the audio that is about to play is kept. */
const KEPT_MS = 200;
/** A new loop end that playback passed less than this long ago makes the loop jump back at once. */
const LATE_MS = 1000;

export class RingFiller {
  private readonly cells: Located<typeof FilePlayer>;
  private readonly words: Int32Array;
  private readonly stems: Stem[];
  private readonly lengthFrames: number;
  private jumps: Jump[] = [{ frame: 0, fileFrame: 0 }];
  private writtenFrames = 0;
  private loop?: Loop;
  /** The file frame where this pass of the loop ends, if playback had already passed the loop's end. */
  private lateEnd?: number;
  private readonly seamFrames: number;

  constructor(
    readers: readonly WavReader[],
    memory: WebAssembly.Memory,
    address: number,
    private readonly rateHz: number,
  ) {
    this.cells = locate(FilePlayer, address);
    this.seamFrames = msToFrames(SEAM_MS, rateHz);
    this.words = new Int32Array(memory.buffer);
    this.stems = readers.map((reader) => new Stem(reader, rateHz));
    this.lengthFrames = Math.max(...readers.map((reader) => lengthAtRate(reader, rateHz)));
  }

  /** The file frame that is playing now. */
  get fileFrame(): number {
    return this.fileFrameOf(this.readFrames);
  }

  /** Call only while the player is at rest, and so is not reading the rings. */
  seek(fileFrame: number): void {
    this.setWritten(this.readFrames);
    this.jumps = [{ frame: this.writtenFrames, fileFrame }];
    this.lateEnd = undefined;
  }

  setLoop(loop: Loop | undefined): void {
    if (String(loop) === String(this.loop)) return;
    const { readFrames, seamFrames } = this;
    const keptFrame = Math.min(this.writtenFrames, readFrames + msToFrames(KEPT_MS, this.rateHz));
    const lastFadeFrame = keptFrame + seamFrames;
    // A fade-out that has begun is kept, up to its seam.
    const seam = this.jumps.find(({ frame, isSeam }) => isSeam && frame >= keptFrame && frame <= lastFadeFrame);
    this.setWritten(seam && seam.frame < this.writtenFrames ? seam.frame + 1 : keptFrame);
    this.loop = loop;
    // A loop end that is marked by ear lies in the kept audio, or just before it.
    const fileFrame = this.fileFrameOf(this.writtenFrames);
    const lateFrames = msToFrames(LATE_MS, this.rateHz);
    const isJustPassed = loop && fileFrame + seamFrames > loop[1] && fileFrame < loop[1] + lateFrames;
    this.lateEnd = isJustPassed ? fileFrame + seamFrames : undefined;
  }

  /** Writes one piece to the rings, or starts the loop again. Returns false if the rings are full. */
  fill(): boolean {
    const { cells, loop, writtenFrames, readFrames } = this;
    const capacity = this.load(cells.capacityFrames);
    while ((this.jumps[1]?.frame ?? Infinity) <= readFrames) this.jumps.shift();
    if (writtenFrames + PIECE_FRAMES + CHUNK_FRAMES > readFrames + capacity) return false;

    const fileFrame = this.fileFrameOf(writtenFrames);
    const endFileFrame = !loop ? Infinity : (this.lateEnd ?? (fileFrame <= loop[1] ? loop[1] : this.lengthFrames));
    if (loop && fileFrame >= endFileFrame) {
      this.jumps.push({ frame: writtenFrames, fileFrame: loop[0], isSeam: true });
      this.lateEnd = undefined;
      return true;
    }
    const position = writtenFrames % capacity;
    const frames = Math.min(PIECE_FRAMES, capacity - position, endFileFrame - fileFrame);
    const pieceOf = (channel: number): Float32Array =>
      new Float32Array(this.words.buffer, this.load(cells.rings) + 4 * (channel * capacity + position), frames);
    const pieces = Array.from({ length: this.load(cells.channels) }, (_, channel) => pieceOf(channel));
    const unread = [...pieces];
    for (const stem of this.stems) stem.read(fileFrame, unread.splice(0, stem.channels));
    const jump = this.jumps.at(-1);
    this.fadeAtSeams(pieces, jump?.isSeam ? writtenFrames - jump.frame : Infinity, endFileFrame - fileFrame);
    this.setWritten(writtenFrames + frames);
    return true;
  }

  /** Fades to silence around a seam, given the distances from the piece's start to the last seam and to the next. */
  private fadeAtSeams(pieces: readonly Float32Array[], sinceFrames: number, untilFrames: number): void {
    const { seamFrames } = this;
    for (let frame = 0; frame < (pieces[0]?.length ?? 0); frame++) {
      const share = Math.min(sinceFrames + frame, untilFrames - frame) / seamFrames;
      if (share < 1)
        for (const piece of pieces) piece[frame] = (piece[frame] ?? 0) * Math.sin((share * Math.PI) / 2) ** 2;
    }
  }

  private get readFrames(): number {
    return this.writtenFrames - ((this.writtenFrames - this.load(this.cells.readFrames)) | 0);
  }

  private fileFrameOf(frame: number): number {
    const jump = this.jumps.findLast((each) => each.frame <= frame) ?? (this.jumps[0] as Jump);
    return jump.fileFrame + frame - jump.frame;
  }

  private setWritten(frame: number): void {
    this.writtenFrames = frame;
    this.jumps = this.jumps.filter((jump, index) => index === 0 || jump.frame < frame);
    Atomics.store(this.words, this.cells.writtenFrames.address / 4, frame);
  }

  private load({ address }: { address: number }): number {
    return Atomics.load(this.words, address / 4);
  }
}
