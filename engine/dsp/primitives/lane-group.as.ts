// A bank is four channels side by side, one in each lane, so that one vector holds one frame of all four.
import { CHUNK_BYTES, Quad } from "shared";
import { isSound } from "./guard.as";

/** The bank being worked on, from its `Gather` step to its `Scatter`. */
export const LANE_BUFFER: usize = memory.data(4 * CHUNK_BYTES, 64);

/** Stores the columns of the four rows `a` to `d`. */
function transpose(a: v128, b: v128, c: v128, d: v128, toA: usize, toB: usize, toC: usize, toD: usize): void {
  const abLow = f32x4.shuffle(a, b, 0, 4, 1, 5);
  const cdLow = f32x4.shuffle(c, d, 0, 4, 1, 5);
  const abHigh = f32x4.shuffle(a, b, 2, 6, 3, 7);
  const cdHigh = f32x4.shuffle(c, d, 2, 6, 3, 7);
  v128.store(toA, f32x4.shuffle(abLow, cdLow, 0, 1, 4, 5));
  v128.store(toB, f32x4.shuffle(abLow, cdLow, 2, 3, 6, 7));
  v128.store(toC, f32x4.shuffle(abHigh, cdHigh, 0, 1, 4, 5));
  v128.store(toD, f32x4.shuffle(abHigh, cdHigh, 2, 3, 6, 7));
}

function loadSound(address: usize): v128 {
  const x = v128.load(address);
  return v128.and(x, isSound(x));
}

export function interleave(a: usize, b: usize, c: usize, d: usize, output: usize, frames: i32): void {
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

export function interleaveQuad(sources: Quad, output: usize, frames: i32): void {
  interleave(sources.a, sources.b, sources.c, sources.d, output, frames);
}

/** Undoes `interleave` for the bank. Whatever a faulty filter or compressor left in its lane stops here. */
export function deinterleave(a: usize, b: usize, c: usize, d: usize, frames: i32): void {
  for (let at = 0, from = LANE_BUFFER; at < frames * 4; at += 16, from += 64) {
    const first = loadSound(from);
    transpose(first, loadSound(from + 16), loadSound(from + 32), loadSound(from + 48), a + at, b + at, c + at, d + at);
  }
}
