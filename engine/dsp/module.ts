import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";

/** Mixes one block of the given number of frames. */
export type ProcessBlock = (frames: number) => void;

/** Runs one plug-in, by its index in `Mixer.plugins`. */
export type RunPlugin = (index: number, frames: number) => void;

let kernels: WebAssembly.Module | undefined;

export function compileKernels(): WebAssembly.Module {
  if (!kernels) {
    // By default V8 compiles a kernel to slow code on its first call, and again later: both during the show.
    setFlagsFromString("--no-liftoff");
    setFlagsFromString("--no-wasm-lazy-compilation");
    const bytes = readFileSync(createRequire(import.meta.url).resolve("#kernels"));
    // Node 20 needs a flag for fused multiply-add. Later versions always have it, and some lack the flag.
    if (!WebAssembly.validate(bytes)) setFlagsFromString("--experimental-wasm-relaxed-simd");
    kernels = new WebAssembly.Module(bytes);
  }
  return kernels;
}

export function instantiateKernels(
  module: WebAssembly.Module,
  memory: WebAssembly.Memory,
  runPlugin: RunPlugin,
): ProcessBlock {
  return new WebAssembly.Instance(module, { env: { memory }, "plugin-call.as": { runPlugin } }).exports
    .process as ProcessBlock;
}
