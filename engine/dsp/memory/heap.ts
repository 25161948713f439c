/** The memory shared by the control and audio threads. Only the control thread allocates, frees or grows it. */
import { UserError } from "../../util/errors.js";
import { getOrInsert } from "../../util/maps.js";
import { type Cell, type Located, locate, roundUp } from "./layout.js";
import { HEAP_ADDRESS, MAX_MEMORY_PAGES, ROOT_ADDRESS, Root } from "./records.js";

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
/** Growth interrupts the audio thread, and an unused page costs nothing, so the heap grows in large steps. */
const GROWTH_PAGES = 1024;

const scratchFloat = new Float32Array(1);
const scratchBits = new Int32Array(scratchFloat.buffer);

export function bitsOf(cell: Cell, value: number): number {
  if (!cell.isFloat) return value;
  scratchFloat[0] = value;
  return scratchBits[0] ?? 0;
}

function fromBits(cell: Cell, bits: number): number {
  scratchBits[0] = bits;
  return cell.isFloat ? (scratchFloat[0] ?? 0) : bits;
}

/** Rounds up to one of eight sizes per doubling, so that freed memory soon fits another request. */
function sizeClass(bytes: number): number {
  return roundUp(Math.max(bytes, 1), Math.max(CACHE_LINE_BYTES, 2 ** Math.floor(Math.log2(bytes) - 3)));
}

export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: GROWTH_PAGES, maximum: MAX_MEMORY_PAGES, shared: true });
  readonly root: Located<typeof Root> = locate(Root, ROOT_ADDRESS);
  words = new Int32Array(this.memory.buffer);
  private top = HEAP_ADDRESS;
  private readonly freed = new Map<number, number[]>();

  /** Returns zeroed memory. Zeroing it here also saves the audio thread a page fault on each page. */
  allocate(bytes: number): number {
    const size = sizeClass(bytes);
    const address = this.freed.get(size)?.pop() ?? this.extend(size);
    this.words.fill(0, address / 4, (address + size) / 4);
    return address;
  }

  free(address: number, bytes: number): void {
    getOrInsert(this.freed, sizeClass(bytes), () => []).push(address);
  }

  floats(address: number, count: number): Float32Array {
    return new Float32Array(this.words.buffer, address, count);
  }

  read(cell: Cell): number {
    return fromBits(cell, Atomics.load(this.words, cell.address / 4));
  }

  /** Only for memory that the audio thread cannot see yet. Write all other memory through a `LiveWriter`. */
  write(cell: Cell, value: number): void {
    cell.sent = value;
    this.words[cell.address / 4] = bitsOf(cell, value);
  }

  exchange(cell: Cell, value: number): number {
    return fromBits(cell, Atomics.exchange(this.words, cell.address / 4, bitsOf(cell, value)));
  }

  /** Takes new memory from the top of the heap. The memory costs nothing until it is touched, and is not freed. */
  extend(bytes: number): number {
    const size = roundUp(bytes, CACHE_LINE_BYTES);
    const address = this.top;
    // An extra cache line keeps large buffers of equal size out of each other's cache sets.
    const top = address + size + (size > 1024 ? CACHE_LINE_BYTES : 0);
    // One page is kept spare, because vector loops read a little past the end of a buffer.
    const neededPages = Math.ceil(top / PAGE_BYTES) + 1;
    const pages = this.words.byteLength / PAGE_BYTES;
    if (neededPages > MAX_MEMORY_PAGES) {
      throw new UserError(
        "the mix needs more than the limit of 2 GB of audio memory. Shorten its latencies and delays.",
      );
    }
    if (neededPages > pages) {
      this.memory.grow(Math.min(neededPages + GROWTH_PAGES, MAX_MEMORY_PAGES) - pages);
      this.words = new Int32Array(this.memory.buffer);
    }
    this.top = top;
    return address;
  }
}
