/** The memory that the two threads share. Only the control thread allocates, frees or grows it. */

import { UserError } from "../../util/errors.js";
import { type Cell, type Located, locate, roundUp } from "./layout.js";
import { HEAP_ADDRESS, MAX_MEMORY_PAGES, ROOT_ADDRESS, Root } from "./records.js";

const PAGE_BYTES = 65536;
const CACHE_LINE_BYTES = 64;
/** Pages cost nothing until they are used, and growing interrupts the audio thread, so it grows in large steps. */
const GROWTH_PAGES = 1024;

const scratchFloat = new Float32Array(1);
const scratchBits = new Int32Array(scratchFloat.buffer);

export function bitsOf(cell: Cell, value: number): number {
  if (!cell.isFloat) return value;
  scratchFloat[0] = value;
  return scratchBits[0] ?? 0;
}

function numberFrom(cell: Cell, bits: number): number {
  scratchBits[0] = bits;
  return cell.isFloat ? (scratchFloat[0] ?? 0) : bits;
}

/** Sizes come in eight steps an octave, so that what is freed soon fits something else. */
function sizeClass(bytes: number): number {
  return roundUp(Math.max(bytes, 1), Math.max(CACHE_LINE_BYTES, 2 ** Math.floor(Math.log2(bytes) - 3)));
}

export class Heap {
  readonly memory = new WebAssembly.Memory({ initial: GROWTH_PAGES, maximum: MAX_MEMORY_PAGES, shared: true });
  readonly root: Located<typeof Root> = locate(Root, ROOT_ADDRESS);
  words = new Int32Array(this.memory.buffer);
  private top = HEAP_ADDRESS;
  private readonly freed = new Map<number, number[]>();

  /** Zeroed here, which also spares the audio thread the first touch of each page. */
  allocate(bytes: number): number {
    const size = sizeClass(bytes);
    const address = this.freed.get(size)?.pop() ?? this.extend(size);
    this.words.fill(0, address / 4, (address + size) / 4);
    return address;
  }

  free(address: number, bytes: number): void {
    const size = sizeClass(bytes);
    const addresses = this.freed.get(size) ?? [];
    addresses.push(address);
    this.freed.set(size, addresses);
  }

  floats(address: number, count: number): Float32Array {
    return new Float32Array(this.words.buffer, address, count);
  }

  read(cell: Cell): number {
    return numberFrom(cell, Atomics.load(this.words, cell.address / 4));
  }

  /** Only for memory that the audio thread cannot see yet. Everything else goes through a `Patch`. */
  write(cell: Cell, value: number): void {
    cell.sent = value;
    this.words[cell.address / 4] = bitsOf(cell, value);
  }

  exchange(cell: Cell, value: number): number {
    return numberFrom(cell, Atomics.exchange(this.words, cell.address / 4, bitsOf(cell, value)));
  }

  /** Memory that is never freed, and costs nothing until it is touched. */
  extend(bytes: number): number {
    const size = roundUp(bytes, CACHE_LINE_BYTES);
    const address = this.top;
    // The odd cache line keeps large buffers of equal size out of each other's cache sets.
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
