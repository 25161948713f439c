// Takes a bank apart again. Whatever a faulty filter or compressor left in its lane stops here.
import { Scatter } from "shared";
import { BANK, transpose } from "./bank.as";
import { isSound } from "./guard.as";

function loadSound(address: usize): v128 {
  const x = v128.load(address);
  return v128.and(x, isSound(x));
}

export function process(scatter: Scatter, frames: i32): void {
  const a = scatter.outputs.a;
  const b = scatter.outputs.b;
  const c = scatter.outputs.c;
  const d = scatter.outputs.d;
  for (let at = 0, from = BANK; at < frames * 4; at += 16, from += 64) {
    const first = loadSound(from);
    transpose(first, loadSound(from + 16), loadSound(from + 32), loadSound(from + 48), a + at, b + at, c + at, d + at);
  }
}
