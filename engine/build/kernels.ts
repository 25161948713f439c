/** Compiles the kernels (`*.as.ts`), narrow and wide, and WASAPI's converter to WebAssembly. Run from the project root. */
import { readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import binaryen from "assemblyscript/binaryen";
import { type Kernel, type Layout, NARROW_LANES, PRIMITIVES, WIDE_LANES } from "../dsp/memory/layout.js";
import { HEAP_ADDRESS, MAX_MEMORY_PAGES, SCRATCH_ADDRESS, WIDE_SCRATCH_ADDRESS } from "../dsp/memory/records.js";
import { CONSTANTS, KERNELS, LAYOUTS } from "../effects/kernel-list.js";
import { hoistConstants } from "./hoist-constants.js";
import { rotateLoops } from "./rotate-loops.js";
import { toBinary, toText } from "./wat.js";
import { widen } from "./widen.js";

const WIDE_KERNELS = KERNELS.filter(({ hasWideForm }) => hasWideForm);

function classOf({ name, fields, offsets, bytes }: Layout): string {
  const accessors = Object.entries(fields).map(([field, type]) => {
    const offset = offsets[field];
    if (typeof type !== "string") {
      return `@inline get ${field}(): ${type.name} { return ${type.name}.at(this.address + ${offset}); }`;
    }
    const { kernelType } = PRIMITIVES[type];
    return `@inline get ${field}(): ${kernelType} { return load<${kernelType}>(this.address, ${offset}); }
      @inline set ${field}(value: ${kernelType}) { store<${kernelType}>(this.address, value, ${offset}); }
      @inline get ${field}Address(): usize { return this.address + ${offset}; }`;
  });
  return `@unmanaged export class ${name} {
    @inline static readonly BYTES: i32 = ${bytes};
    @inline static at(address: usize): ${name} { return changetype<${name}>(address); }
    @inline get address(): usize { return changetype<usize>(this); }
    ${accessors.join("\n")}
  }`;
}

/** The source of the generated module that kernels import as "shared". */
const shared = (lanes: number): string[] => [
  ...[...CONSTANTS, ["LANES", lanes], ["VECTOR_BYTES", 4 * lanes]].map(
    ([name, value]) => `@inline export const ${name}: i32 = ${value};`,
  ),
  ...LAYOUTS.map(classOf),
];

/** Exporting each kernel stops the optimiser from merging them into one. */
const exportsOf = (kernels: readonly Kernel[]): string[] =>
  kernels.map(({ name, source }) => `export { process as run${name} } from "./engine/${source}.as";`);

function callOf({ name, hasWideForm }: Kernel): string {
  const call = `run${name}(${name}.at(step.state), frames);`;
  return hasWideForm ? `if (isWide) runWide${name}(step.state, frames); else ${call}` : call;
}

/** The source of the generated "./dispatch". */
const dispatch = [
  `import { Step, ${KERNELS.map(({ name }) => name).join(", ")} } from "shared";`,
  ...KERNELS.map(({ name, source }) => `import { process as run${name} } from "../../${source}.as";`),
  "declare const isWide: i32;",
  ...WIDE_KERNELS.map(
    ({ name }) => `@external("wide", "run${name}") declare function runWide${name}(state: usize, frames: i32): void;`,
  ),
  "export function runStep(step: Step, frames: i32): void { switch (step.kernel) {",
  ...KERNELS.map((kernel, index) => `case ${index}: ${callOf(kernel)} break;`),
  "} }",
];

/** V8 does not inline WebAssembly calls, so every function but a kernel's `process` is inlined here. */
const inlineHelpers = (source: string): string => source.replace(/^(export )?function (?!process\()/gm, "@inline $&");

/** Lets the optimiser fold small offsets into loads and stores, which `--memoryBase` would stop. */
const foldOffsets = { afterCompile: (): void => binaryen.setLowMemoryUnused(true) };

/** Compiles a module whose source is the lines of `entry`. */
async function compile(entry: readonly string[], flags = "", lanes = NARROW_LANES): Promise<Uint8Array> {
  let binary: Uint8Array = new Uint8Array();
  const command = `entry.ts ${flags} -O3 --noAssert --runtime stub --use abort= --outFile module.wasm`;
  const { error } = await asc.main(command.split(/\s+/), {
    readFile(file) {
      if (/(^|\/)shared(\/assembly)?(\/index)?\.ts$/.test(file)) return shared(lanes).join("\n");
      if (file.endsWith("dispatch.ts")) return dispatch.join("\n");
      if (file === "entry.ts") return entry.join("\n");
      return file.endsWith(".as.ts") ? inlineHelpers(readFileSync(file, "utf8")) : null;
    },
    writeFile(_, contents) {
      binary = contents as Uint8Array;
    },
    stderr: process.stderr,
    transforms: [rotateLoops as never, foldOffsets as never],
  });
  if (!error) return binary;
  console.error(error.message);
  process.exit(1);
}

/** The build fails unless the static data fits between the two addresses. Warning 112 is about halves.as.ts. */
const kernelFlags = (start: number, end: number): string => `--enable simd,relaxed-simd,threads --disableWarning 112
  --importMemory --sharedMemory --initialMemory 1 --maximumMemory ${MAX_MEMORY_PAGES}
  --memoryBase ${start} --lowMemoryLimit ${end}`;

const entry = 'export { process } from "./engine/dsp/kernels/block.as";';
const narrow = await compile([entry, ...exportsOf(KERNELS)], kernelFlags(SCRATCH_ADDRESS, WIDE_SCRATCH_ADDRESS));
writeFileSync("dist/kernels.wasm", toBinary(hoistConstants(toText(narrow))));

const wide = await compile(exportsOf(WIDE_KERNELS), kernelFlags(WIDE_SCRATCH_ADDRESS, HEAP_ADDRESS), WIDE_LANES);
writeFileSync("dist/wide-kernels.wasm", toBinary(widen(hoistConstants(toText(wide)))));

writeFileSync("dist/wasapi-converter.wasm", await compile(['export * from "./engine/drivers/wasapi/converter.as";']));
