/** How the control thread changes memory that the audio thread is using. Neither thread waits for the other. */
import { Arena } from "./arena.js";
import { bitsOf, type Heap } from "./heap.js";
import type { Cell, Located } from "./layout.js";
import { COPY_FLAG, type Ramp, Write, WriteBatch } from "./records.js";

/** -200 dB. A smaller gain is written as 0, so that it makes no denormals. */
const MIN_GAIN = 1e-10;

/** Writes at once and without ramps. Use it only for memory that the audio thread is not using yet. */
export class MemoryWriter {
  readonly isLive: boolean = false;

  constructor(
    protected readonly heap: Heap,
    readonly rampFrames: number,
  ) {}

  /** Writes the value only if it differs from the last one sent. Returns whether it did. */
  set(cell: Cell, value: number): boolean {
    if (cell.sent === value) return false;
    this.force(cell, value);
    return true;
  }

  /** Always writes. Use it for a cell that the kernel changes too. */
  force(cell: Cell, value: number): void {
    this.heap.write(cell, value);
  }

  /** Copies the value that the audio thread last left in `from` to `to`. */
  move(from: Cell, to: Cell): void {
    this.heap.write(to, this.heap.read(from));
    to.sent = from.sent;
  }

  /** Calls `move` for each cell of two records, except for the fields named in `skipped`. */
  moveAll<Cells extends object>(from: Cells, to: Cells, skipped: readonly string[] = []): void {
    for (const [field, part] of Object.entries(from)) {
      if (typeof part !== "object" || skipped.includes(field)) continue;
      if ("isFloat" in part) this.move(part, Reflect.get(to, field) as Cell);
      else this.moveAll(part, Reflect.get(to, field), skipped);
    }
  }

  glide(ramp: Located<typeof Ramp>, target: number, frames: number = this.rampFrames): void {
    if (!this.set(ramp.target, target)) return;
    if (this.isLive) this.force(ramp.remainingFrames, frames);
    else this.force(ramp.value, target);
  }

  /** Like `glide`, but a gain far too small to hear becomes 0. */
  glideGain(ramp: Located<typeof Ramp>, gain: number): void {
    this.glide(ramp, Math.abs(gain) < MIN_GAIN ? 0 : gain);
  }
}

/** Collects writes, and posts them as one batch that the audio thread applies between two blocks. */
export class LiveWriter extends MemoryWriter {
  override readonly isLive = true;
  private readonly writes = new Map<number, number>();
  private readonly posted: { serial: number; writes: Map<number, number>; memory: Arena }[] = [];
  private serial = 0;

  override force(cell: Cell, value: number): void {
    cell.sent = value;
    this.writes.set(cell.address, bitsOf(cell, value));
  }

  /** Writes apply in order of first use: the copy follows earlier writes to `from`, and precedes later ones to `to`. */
  override move(from: Cell, to: Cell): void {
    to.sent = from.sent;
    this.writes.set(to.address + COPY_FLAG, from.address);
  }

  /** Whether the audio thread has applied everything so far. */
  get isSettled(): boolean {
    return this.writes.size === 0 && this.heap.read(this.heap.root.appliedSerial) === this.serial;
  }

  post(): void {
    if (this.writes.size === 0) return;
    const { mailbox, appliedSerial } = this.heap.root;
    // A batch that is still waiting is taken back and merged, so the mailbox never overflows.
    const waiting = this.heap.exchange(mailbox, 0) === 0 ? undefined : this.posted.pop();
    const writes = waiting?.writes ?? new Map<number, number>();
    for (const [address, bits] of this.writes) writes.set(address, bits);
    waiting?.memory.free();
    this.writes.clear();

    const applied = this.posted.findIndex(({ serial }) => serial === this.heap.read(appliedSerial));
    for (const { memory } of this.posted.splice(0, applied + 1)) memory.free();

    this.serial = (this.serial + 1) | 0;
    const memory = new Arena(this.heap);
    const address = memory.allocate(WriteBatch.bytes + writes.size * Write.bytes);
    const { words } = this.heap;
    let index = address / 4;
    words[index++] = this.serial;
    words[index++] = writes.size;
    for (const [to, bits] of writes) {
      words[index++] = to;
      words[index++] = bits;
    }
    this.posted.push({ serial: this.serial, writes, memory });
    this.heap.exchange(mailbox, address);
  }
}
