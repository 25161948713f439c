import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";

/** Mixes one block of the given number of frames. */
export type ProcessBlock = (frames: number) => void;

/** Runs one outside plug-in. */
export type RunGuest = (index: number, frames: number) => void;

let kernels: WebAssembly.Module | undefined;

export function compileKernels(): WebAssembly.Module {
  if (!kernels) {
    // Left alone, V8 would compile each kernel when it is first called, badly, and again later: both in mid-show.
    setFlagsFromString("--no-liftoff");
    setFlagsFromString("--no-wasm-lazy-compilation");
    kernels = new WebAssembly.Module(readFileSync(createRequire(import.meta.url).resolve("#kernels")));
  }
  return kernels;
}

export function instantiate(module: WebAssembly.Module, memory: WebAssembly.Memory, runGuest: RunGuest): ProcessBlock {
  return new WebAssembly.Instance(module, { env: { memory }, "guest.as": { runGuest } }).exports
    .process as ProcessBlock;
}
