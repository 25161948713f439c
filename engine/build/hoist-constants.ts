import { rewriteFunctions, type WatFunction } from "./wat.js";

function hoistIn(func: WatFunction): void {
  const output: string[] = [];
  const open: { start: number; isInnermostLoop: boolean }[] = [];
  for (const instruction of func.instructions) {
    const [operation = ""] = instruction.split(" ");
    if (operation === "loop") for (const block of open) block.isInnermostLoop = false;
    if (/^(block|if|loop)$/.test(operation)) open.push({ start: output.length, isInnermostLoop: operation === "loop" });
    output.push(instruction);
    const closed = operation === "end" ? open.pop() : undefined;
    if (!closed?.isInnermostLoop) continue;

    const loop = output.splice(closed.start).map((line) => {
      if (!line.startsWith("v128.const")) return line;
      const local = `$constant${func.locals.size}`;
      func.locals.set(local, "v128");
      output.push(line, `local.set ${local}`);
      return `local.get ${local}`;
    });
    output.push(...loop);
  }
  func.instructions = output;
}

/** Moves the vector constants of each innermost loop to just before it. Node 24 would build them anew on every pass. */
export const hoistConstants = (text: string): string => rewriteFunctions(text, hoistIn);
