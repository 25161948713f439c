/**
 * Turns a module that works on vectors of four lanes into one on eight. Each vector becomes a low and a high half,
 * and each operation is done on both, in the order in which V8 fuses the two into one 256-bit instruction.
 */
import { rewriteFunctions, toBinary, type WatFunction } from "./wat.js";

/** The module of the two functions that stand for a load and a store of halves. See primitives/halves.as.ts. */
const HALVES_MODULE = "halves.as";

const HALF_BYTES = 16;
const VECTOR_SELECT = "select (result v128)";

/** The operations that work on each half alone, by their operands: `v` is a vector, and the others are scalar types. */
const OPERANDS: readonly (readonly [RegExp, readonly string[]])[] = [
  [/^(v128\.not|[fi]32x4\.(abs|neg|sqrt|floor|ceil|trunc|nearest|convert_\w+|trunc_sat_f32x4_[su]))$/, ["v"]],
  [/^(v128\.(and|andnot|or|xor)|[fi]32x4\.(add|sub|mul|div|p?min|p?max|eq|ne|[lg][te])(_[su])?)$/, ["v", "v"]],
  [/^i8x16\.shuffle$/, ["v", "v"]],
  [/^(v128\.bitselect|f32x4\.relaxed_n?madd)$/, ["v", "v", "v"]],
  [/^i32x4\.(shl|shr_[su])$/, ["v", "i32"]],
  [/^(i32x4\.splat|v128\.load32_splat)$/, ["i32"]],
  [/^f32x4\.splat$/, ["f32"]],
  [/^select$/, ["v", "v", "i32"]],
];

const high = (local: string): string => `${local}.high`;

/** The code for one instruction. A vector is on the stack as its low half, and then its high half. */
function widened(instruction: string, { name, locals }: WatFunction): string[] {
  const [operation = "", ...immediates] = instruction.split(" ");
  const [target = ""] = immediates;
  const refuse = (reason: string): never => {
    throw new Error(`${name}: cannot widen "${instruction}": ${reason}`);
  };
  /** Pops operands of these types. Returns that code, and the code that pushes them again for each half. */
  const take = (...types: string[]): { pop: string[]; lows: string[]; highs: string[] } => {
    const names = types.map((type, index) => {
      const local = `$operand${index}.${type}`;
      for (const each of [local, high(local)]) locals.set(each, type === "v" ? "v128" : type);
      return type === "v" ? [local, high(local)] : [local];
    });
    return {
      pop: names.flatMap((halves) => halves.map((local) => `local.set ${local}`)).reverse(),
      lows: names.map((halves) => `local.get ${halves[0]}`),
      highs: names.map((halves) => `local.get ${halves.at(-1)}`),
    };
  };
  const atHighHalf = (): string => {
    const offset = Number(/offset=(\d+)/.exec(instruction)?.[1] ?? 0);
    if (offset % (2 * HALF_BYTES) !== 0) refuse("count offsets in VECTOR_BYTES");
    return `${operation} offset=${offset + HALF_BYTES}`;
  };

  if (operation.startsWith("local.") && locals.get(target) === "v128") {
    const get = [`local.get ${target}`, `local.get ${high(target)}`];
    const set = [`local.set ${high(target)}`, `local.set ${target}`];
    return { "local.get": get, "local.set": set }[operation] ?? [...set, ...get];
  }
  if (/^(block|if|loop)$/.test(operation)) return [instruction.replace("(result v128)", "(result v128 v128)")];
  if (operation === "v128.any_true") return ["v128.or", instruction];
  if (operation === "i32x4.all_true") return ["i32x4.min_u", instruction];
  if (operation === "v128.const") {
    return new Set(immediates.slice(1)).size === 1 ? [instruction, instruction] : refuse("its lanes differ");
  }
  if (operation === "v128.load") {
    const { pop, lows, highs } = take("i32");
    return [...pop, ...lows, instruction, ...highs, atHighHalf()];
  }
  if (operation === "v128.store") {
    // With the low half first, V8 would store that twice.
    const { pop, lows, highs } = take("i32", "v");
    return [...pop, ...highs, atHighHalf(), ...lows, instruction];
  }
  if (instruction === `call $${HALVES_MODULE}.loadWideHalves`) {
    const { pop, lows } = take("i32", "i32");
    return [...pop, ...lows.flatMap((address) => [address, "v128.load"])];
  }
  if (instruction === `call $${HALVES_MODULE}.storeWideHalves`) {
    const { pop, lows, highs } = take("i32", "i32", "v");
    return [...pop, `${lows[0]} ${lows[2]} v128.store`, `${highs[1]} ${highs[2]} v128.store`];
  }
  if (instruction !== VECTOR_SELECT && !/^(global|v128|[fi]\d+x\d+)\./.test(operation)) return [instruction];
  const [, types] = OPERANDS.find(([pattern]) => pattern.test(operation)) ?? refuse("it has no form for eight lanes");
  const { pop, lows, highs } = take(...types);
  return [...pop, ...lows, instruction, ...highs, instruction];
}

function widenFunction(func: WatFunction): void {
  if (func.header.includes("v128")) throw new Error(`${func.name}: cannot widen a function that passes vectors`);
  for (const [local, type] of [...func.locals]) if (type === "v128") func.locals.set(high(local), type);
  func.instructions = func.instructions.flatMap((instruction) => widened(instruction, func));
}

/** `select` and `drop` name no type. Where a form that takes only vectors is valid, this puts that in their place. */
function withVectorsNamed(text: string): string {
  return text.replace(/(?<=^ +)(select|drop)\b/gm, (operation, _, index: number) => {
    const forVectors = operation === "select" ? VECTOR_SELECT : "v128.any_true\n    drop";
    try {
      toBinary(text.slice(0, index) + forVectors + text.slice(index + operation.length));
      return forVectors;
    } catch {
      return operation;
    }
  });
}

/** Throws, naming the kernel and the instruction, if the module has anything that cannot be widened. */
export function widen(text: string): string {
  const lines = rewriteFunctions(withVectorsNamed(text), widenFunction).split("\n");
  return lines.filter((line) => !line.startsWith(`  (import "${HALVES_MODULE}"`)).join("\n");
}
