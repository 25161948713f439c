/** Loads converter.as.ts, which is WebAssembly because JavaScript allocates for floats until it is optimised. */
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** Addresses are in the converter's own memory, which `allocate` and `openQueue` may move. Booleans are 0 or 1. */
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
