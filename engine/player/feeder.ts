/** Keeps the player's rings full. Frames of the rings count on from the start; places are frames of the files. */
import { type Located, locate } from "../dsp/memory/layout.js";
import { CHUNK_FRAMES, Player } from "../dsp/memory/records.js";
import { msToFrames } from "../params/units.js";
import type { WavReader } from "../wav/reader.js";
import { lengthAt, SEAM_MS, Stem } from "./stem.js";

export type Loop = readonly [from: number, to: number];

/** From this frame on, the rings hold the files from this place on. */
interface Mark {
  readonly frame: number;
  readonly place: number;
  readonly isSeam?: boolean;
}

const PIECE_FRAMES = 4096;
/** What is about to be heard stays as it is when the loop changes. */
const KEPT_MS = 200;
const LATE_MS = 1000;

export class Feeder {
  private readonly cells: Located<typeof Player>;
  private readonly words: Int32Array;
  private readonly stems: Stem[];
  private readonly lengthFrames: number;
  private marks: Mark[] = [{ frame: 0, place: 0 }];
  private writtenFrames = 0;
  private loop?: Loop;
  /** Where this one round of the loop ends. */
  private lateEnd?: number;
  private readonly seamFrames: number;

  constructor(
    readers: readonly WavReader[],
    memory: WebAssembly.Memory,
    address: number,
    private readonly rateHz: number,
  ) {
    this.cells = locate(Player, address);
    this.seamFrames = msToFrames(SEAM_MS, rateHz);
    this.words = new Int32Array(memory.buffer);
    this.stems = readers.map((reader) => new Stem(reader, rateHz));
    this.lengthFrames = Math.max(...readers.map((reader) => lengthAt(reader, rateHz)));
  }

  /** The place that is being heard. */
  get place(): number {
    return this.placeOf(this.readFrames);
  }

  /** Only while the player is at rest. */
  seek(place: number): void {
    this.setWritten(this.readFrames);
    this.marks = [{ frame: this.writtenFrames, place }];
    this.lateEnd = undefined;
  }

  setLoop(loop: Loop | undefined): void {
    if (String(loop) === String(this.loop)) return;
    const { readFrames, seamFrames } = this;
    const keptFrame = Math.min(this.writtenFrames, readFrames + msToFrames(KEPT_MS, this.rateHz));
    // A dip that has begun goes through to its seam.
    const seam = this.marks.find(
      ({ frame, isSeam }) => isSeam && frame >= keptFrame && frame <= keptFrame + seamFrames,
    );
    this.setWritten(seam && seam.frame < this.writtenFrames ? seam.frame + 1 : keptFrame);
    this.loop = loop;
    // An end that is marked by ear lies in what has been kept, or just behind it.
    const place = this.placeOf(this.writtenFrames);
    const isJustPassed = loop && place + seamFrames > loop[1] && place < loop[1] + msToFrames(LATE_MS, this.rateHz);
    this.lateEnd = isJustPassed ? place + seamFrames : undefined;
  }

  /** Writes one piece, if there is room for it. */
  feed(): boolean {
    const { cells, loop, writtenFrames, readFrames } = this;
    const capacity = this.load(cells.capacityFrames);
    while ((this.marks[1]?.frame ?? Infinity) <= readFrames) this.marks.shift();
    if (writtenFrames + PIECE_FRAMES + CHUNK_FRAMES > readFrames + capacity) return false;

    const place = this.placeOf(writtenFrames);
    const endPlace = !loop ? Infinity : (this.lateEnd ?? (place <= loop[1] ? loop[1] : this.lengthFrames));
    if (loop && place >= endPlace) {
      this.marks.push({ frame: writtenFrames, place: loop[0], isSeam: true });
      this.lateEnd = undefined;
      return true;
    }
    const position = writtenFrames % capacity;
    const frames = Math.min(PIECE_FRAMES, capacity - position, endPlace - place);
    const pieces = Array.from(
      { length: this.load(cells.channels) },
      (_, channel) =>
        new Float32Array(this.words.buffer, this.load(cells.rings) + 4 * (channel * capacity + position), frames),
    );
    const unread = [...pieces];
    for (const stem of this.stems) stem.read(place, unread.splice(0, stem.channels));
    const mark = this.marks.at(-1);
    this.soften(pieces, mark?.isSeam ? writtenFrames - mark.frame : Infinity, endPlace - place);
    this.setWritten(writtenFrames + frames);
    return true;
  }

  /** Dips to silence where the loop's ends meet, given how far the piece starts from the last seam and from the next. */
  private soften(pieces: readonly Float32Array[], sinceFrames: number, untilFrames: number): void {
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

  private placeOf(frame: number): number {
    const mark = this.marks.findLast((each) => each.frame <= frame) ?? (this.marks[0] as Mark);
    return mark.place + frame - mark.frame;
  }

  private setWritten(frame: number): void {
    this.writtenFrames = frame;
    this.marks = this.marks.filter((mark, index) => index === 0 || mark.frame < frame);
    Atomics.store(this.words, this.cells.writtenFrames.address / 4, frame);
  }

  private load({ address }: { address: number }): number {
    return Atomics.load(this.words, address / 4);
  }
}
