import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { setFlagsFromString } from "node:v8";
import { FUSING_FLAG, laneChoice } from "./lane-count.js";
import { WIDE_LANES } from "./memory/layout.js";

/** Mixes one block of the given number of frames. */
export type ProcessBlock = (frames: number) => void;

/** Runs one plug-in, by its index in `Mixer.plugins`. */
export type RunPlugin = (index: number, frames: number) => void;

export interface Kernels {
  readonly narrow: WebAssembly.Module;
  /** With eight lanes, the narrow module calls these in place of its own forms of them. */
  readonly wide?: WebAssembly.Module;
}

/** That of Node 24. Not all earlier versions have the flag. */
const FIRST_INLINING_V8 = 13;

let kernels: Kernels | undefined;

function compile(name: string): WebAssembly.Module {
  const bytes = readFileSync(createRequire(import.meta.url).resolve(name));
  // Node 20 needs a flag for fused multiply-add. Later versions always have it, and some lack the flag.
  if (!WebAssembly.validate(bytes)) setFlagsFromString("--experimental-wasm-relaxed-simd");
  return new WebAssembly.Module(bytes);
}

/** The flag is on for this module alone, which keeps V8's experiment away from the effects and from plug-ins. */
function compileWide(isFused: boolean): WebAssembly.Module {
  if (isFused) setFlagsFromString(`--${FUSING_FLAG}`);
  const module = compile("#wide-kernels");
  if (isFused) setFlagsFromString(`--no-${FUSING_FLAG}`);
  return module;
}

export function compileKernels(): Kernels {
  if (!kernels) {
    const { lanes, isFused } = laneChoice();
    // By default V8 compiles a kernel to slow code on its first call, and again later: both during the show.
    setFlagsFromString("--no-liftoff");
    setFlagsFromString("--no-wasm-lazy-compilation");
    // Node 26 crashes if it inlines without the slow code's statistics. The build has done the inlining already.
    if (Number.parseInt(process.versions.v8, 10) >= FIRST_INLINING_V8) setFlagsFromString("--no-wasm-inlining");
    kernels = { narrow: compile("#kernels"), wide: lanes === WIDE_LANES ? compileWide(isFused) : undefined };
  }
  return kernels;
}

export function instantiateKernels(
  { narrow, wide }: Kernels,
  memory: WebAssembly.Memory,
  runPlugin: RunPlugin,
): ProcessBlock {
  const env = { memory };
  // With four lanes nothing calls the wide kernels, but every import needs a value.
  const wideKernels = wide ? new WebAssembly.Instance(wide, { env }).exports : new Proxy({}, { get: () => () => {} });
  const imports = {
    env,
    wide: wideKernels,
    dispatch: { isWide: Number(wide !== undefined) },
    "plugin-call.as": { runPlugin },
  };
  return new WebAssembly.Instance(narrow, imports).exports.process as ProcessBlock;
}
