/** Compiles the kernels (`*.as.ts`) and WASAPI's converter into two WebAssembly modules. Run from the project root. */
import { readFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { type Layout, PRIMITIVES } from "../dsp/memory/layout.js";
import { MAX_MEMORY_PAGES } from "../dsp/memory/records.js";
import { CONSTANTS, KERNELS, LAYOUTS } from "../effects/kernel-list.js";
import { rotateLoops } from "./rotate-loops.js";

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
const shared = [
  ...CONSTANTS.map(([name, value]) => `@inline export const ${name}: i32 = ${value};`),
  ...LAYOUTS.map(classOf),
];

/** The source of the generated "./dispatch". Exporting each kernel stops the optimiser from merging them into one. */
const dispatch = [
  `import { Step, ${KERNELS.map(({ name }) => name).join(", ")} } from "shared";`,
  ...KERNELS.map(({ name, source }) => `import { process as run${name} } from "../../${source}.as";`),
  `export { ${KERNELS.map(({ name }) => `run${name}`).join(", ")} };`,
  "export function runStep(step: Step, frames: i32): void { switch (step.kernel) {",
  ...KERNELS.map(({ name }, index) => `case ${index}: run${name}(${name}.at(step.state), frames); break;`),
  "} }",
];

/** V8 does not inline WebAssembly calls, so every function but a kernel's `process` is inlined here. */
const inlineHelpers = (source: string): string => source.replace(/^(export )?function (?!process\()/gm, "@inline $&");

function readSource(file: string): string | null {
  if (/(^|\/)shared(\/assembly)?(\/index)?\.ts$/.test(file)) return shared.join("\n");
  if (file.endsWith("dispatch.ts")) return dispatch.join("\n");
  if (file === "entry.ts")
    return `export { process } from "./engine/dsp/kernels/block.as"; export * from "./engine/dsp/kernels/dispatch";`;
  return file.endsWith(".as.ts") ? inlineHelpers(readFileSync(file, "utf8")) : null;
}

async function compile(command: string): Promise<void> {
  const { error } = await asc.main(`${command} -O3 --noAssert --runtime stub --use abort=`.split(/\s+/), {
    readFile: readSource,
    stderr: process.stderr,
    transforms: [rotateLoops as never],
  });
  if (!error) return;
  console.error(error.message);
  process.exit(1);
}

// Static data starts at 1,024 by default, above the root record. Setting that base would stop offsets being folded.
await compile(`entry.ts --enable simd,relaxed-simd,threads
  --importMemory --sharedMemory --initialMemory 1 --maximumMemory ${MAX_MEMORY_PAGES} --outFile dist/kernels.wasm`);
await compile("engine/drivers/wasapi/converter.as.ts --outFile dist/wasapi-converter.wasm");
