/** Loads converter.as.ts. It is WebAssembly because JavaScript puts fractions on the heap until it has been optimised. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** Addresses are in its own memory, which moves whenever `allocate` or `openQueue` is called. Truth is 0 or 1. */
export interface Converter {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  openQueue(channels: number, rateHz: number, packetFrames: number): void;
  write(from: number, frames: number, sampleBytes: number, isFloat: number): void;
  read(to: number, frames: number): number;
  delayFrames(): number;
  encode(samples: number, count: number, sampleBytes: number): void;
}

export function createConverter(): Converter {
  const bytes = readFileSync(createRequire(import.meta.url).resolve("#wasapi-converter"));
  return new WebAssembly.Instance(new WebAssembly.Module(bytes)).exports as unknown as Converter;
}
