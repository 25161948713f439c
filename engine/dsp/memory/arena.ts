import type { Heap } from "./heap.js";
import { type Cell, type Layout, type Located, locate, roundUp } from "./layout.js";
import { CHUNK_BYTES, CHUNK_FRAMES, RING_PADDING_FRAMES, type Ring } from "./records.js";

/** Allocates and fills memory that the audio thread cannot see yet, and later frees all of it together. */
export class Arena {
  private readonly allocations: { address: number; bytes: number }[] = [];
  private readonly adopted: { free(): void }[] = [];

  constructor(readonly heap: Heap) {}

  allocate(bytes: number): number {
    const address = this.heap.allocate(bytes);
    this.allocations.push({ address, bytes });
    return address;
  }

  /** A new record, with first values for some of its fields. */
  create<L extends Layout>(layout: L, values: { [K in keyof L["fields"]]?: number } = {}): Located<L> {
    const cells = locate(layout, this.allocate(layout.bytes));
    for (const [field, value] of Object.entries(values)) this.set(cells[field] as Cell, value ?? 0);
    return cells;
  }

  createArray<L extends Layout>(layout: L, count: number): { address: number; items: Located<L>[] } {
    const address = this.allocate(count * layout.bytes);
    const items = Array.from({ length: count }, (_, index) => locate(layout, address + index * layout.bytes));
    return { address, items };
  }

  /** Creates an array of `count` records, and stores its address in `pointer`. */
  createArrayFor<L extends Layout>(layout: L, count: number, pointer: Cell): Located<L>[] {
    const { address, items } = this.createArray(layout, count);
    this.set(pointer, address);
    return items;
  }

  /** The addresses of one chunk of audio for each channel, back to back. */
  chunks(channels: number): number[] {
    const address = this.allocate(channels * CHUNK_BYTES);
    return Array.from({ length: channels }, (_, channel) => address + channel * CHUNK_BYTES);
  }

  store(table: Float32Array): number {
    const address = this.allocate(table.byteLength);
    this.heap.floats(address, table.length).set(table);
    return address;
  }

  /** Allocates the memory that a `Ring` needs for a delay of up to `delayFrames`. */
  ringMemory(delayFrames: number): { memory: number; capacityFrames: number } {
    // Room for the chunk being written, and for the extra frames that a vector store writes past its end.
    const capacityFrames = roundUp(delayFrames + 2 * CHUNK_FRAMES, CHUNK_FRAMES);
    return { memory: this.allocate((capacityFrames + RING_PADDING_FRAMES) * 4), capacityFrames };
  }

  allocateRing(ring: Located<typeof Ring>, delayFrames: number): void {
    const { memory, capacityFrames } = this.ringMemory(delayFrames);
    this.set(ring.memory, memory);
    this.set(ring.capacityFrames, capacityFrames);
  }

  /** Frees `other` when this arena is freed. */
  adopt(other: { free(): void }): void {
    this.adopted.push(other);
  }

  set(cell: Cell, value: number): void {
    this.heap.write(cell, value);
  }

  free(): void {
    for (const other of this.adopted.splice(0)) other.free();
    for (const { address, bytes } of this.allocations.splice(0)) this.heap.free(address, bytes);
  }
}
