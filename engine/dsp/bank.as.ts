// A bank is four channels side by side, one in each lane, so that one vector holds one frame of all four.
import { CHUNK_BYTES, Quad } from "shared";

/** The bank being worked on, from its `Gather` step to its `Scatter`. */
export const BANK: usize = memory.data(4 * CHUNK_BYTES, 64);

/** Stores the columns of the four rows `a` to `d`. */
export function transpose(a: v128, b: v128, c: v128, d: v128, toA: usize, toB: usize, toC: usize, toD: usize): void {
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(toA, f32x4.shuffle(abLow, cdLow, 0, 1, 4, 5));
  v128.store(toB, f32x4.shuffle(abLow, cdLow, 2, 3, 6, 7));
  v128.store(toC, f32x4.shuffle(abHigh, cdHigh, 0, 1, 4, 5));
  v128.store(toD, f32x4.shuffle(abHigh, cdHigh, 2, 3, 6, 7));
}

export function interleave(sources: Quad, output: usize, frames: i32): void {
  const a = sources.a;
  const b = sources.b;
  const c = sources.c;
  const d = sources.d;
  for (let at = 0, to = output; at < frames * 4; at += 16, to += 64) {
    transpose(
      v128.load(a + at),
      v128.load(b + at),
      v128.load(c + at),
      v128.load(d + at),
      to,
      to + 16,
      to + 32,
      to + 48,
    );
  }
}
