/** Rewrites the functions of a WebAssembly module, as text with one instruction to a line. */
import loadWabt from "wabt";

export interface WatFunction {
  readonly name: string;
  /** The type of each local, by its name. The parameters are not among them. */
  readonly locals: Map<string, string>;
  instructions: string[];
}

export type Rewrite = (func: WatFunction) => void;

const FEATURES = { relaxed_simd: true, threads: true };
/** A function's first line, its name, and the rest of its text without the closing bracket. */
const FUNCTION = /^( {2}\(func \$(\S+).*)((?:\n {4}.*)+)\)$/gm;
const LOCAL = /\(local (\S+) (\w+)\)/g;

const wabt = await loadWabt();

/** Applies the rewrites to each function in order. Imports from the module named `dropped` are removed. */
export function rewriteFunctions(binary: Uint8Array, rewrites: readonly Rewrite[], dropped?: string): Uint8Array {
  const module = wabt.readWasm(binary, FEATURES);
  module.generateNames();
  module.applyNames();
  const text = module.toText({}).replace(FUNCTION, (_, header: string, name: string, body: string) => {
    const func: WatFunction = {
      name,
      locals: new Map([...body.matchAll(LOCAL)].map(([, local = "", type = ""]) => [local, type])),
      instructions: body.replace(LOCAL, "").trim().split(/\n\s*/),
    };
    for (const rewrite of rewrites) rewrite(func);
    const locals = [...func.locals].map(([local, type]) => `(local ${local} ${type})`);
    return [header, ...locals, ...func.instructions, ")"].join("\n");
  });
  const kept = text.split("\n").filter((line) => !line.startsWith(`  (import "${dropped}"`));
  const rewritten = wabt.parseWat("kernels.wat", kept.join("\n"), FEATURES);
  // wabt's types leave out this argument.
  (rewritten.validate as (features: object) => void)(FEATURES);
  return rewritten.toBinary({}).buffer;
}
