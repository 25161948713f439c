/** Rewrites the functions of a WebAssembly module, as text with one instruction to a line. */
import loadWabt from "wabt";

export interface WatFunction {
  readonly name: string;
  /** The function's first line, with its parameters and its result. */
  readonly header: string;
  /** The type of each local, by its name. The parameters are not among them. */
  readonly locals: Map<string, string>;
  instructions: string[];
}

const FEATURES = { relaxed_simd: true, threads: true };
/** A function's first line, its name, and the rest of its text without the closing bracket. */
const FUNCTION = /^( {2}\(func \$(\S+).*)((?:\n {4}.*)+)\)$/gm;
const LOCAL = /\(local (\S+) (\w+)\)/g;

const wabt = await loadWabt();

/** An exported function gets the name of its export, and an imported one `MODULE.NAME`. */
export function toText(binary: Uint8Array): string {
  const module = wabt.readWasm(binary, FEATURES);
  module.generateNames();
  module.applyNames();
  return module.toText({});
}

/** Throws unless the module is valid. */
export function toBinary(text: string): Uint8Array {
  const module = wabt.parseWat("kernels.wat", text, FEATURES);
  try {
    // wabt's types leave out this argument.
    (module.validate as (features: object) => void)(FEATURES);
    // The names show in a profile.
    return module.toBinary({ write_debug_names: true }).buffer;
  } finally {
    module.destroy();
  }
}

/** `text` must be laid out as `toText` does it. The result is too. */
export function rewriteFunctions(text: string, rewrite: (func: WatFunction) => void): string {
  return text.replace(FUNCTION, (_, header: string, name: string, body: string) => {
    const func: WatFunction = {
      name,
      header,
      locals: new Map([...body.matchAll(LOCAL)].map(([, local = "", type = ""]) => [local, type])),
      instructions: body.replace(LOCAL, "").trim().split(/\n\s*/),
    };
    rewrite(func);
    const locals = [...func.locals].map(([local, type]) => `(local ${local} ${type})`);
    return [header, ...locals, ...func.instructions, ")"].join("\n    ");
  });
}
