// A lane group is four channels, one in each SIMD lane, so that one vector holds one frame of all four.
import { CHUNK_BYTES, LanePointers } from "shared";
import { isValid } from "./guard.as";

/** The audio of the lane group that is being processed, from its `Gather` step to its `Scatter`. */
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

function loadValid(address: usize): v128 {
  const x = v128.load(address);
  return v128.and(x, isValid(x));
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

export function interleaveLanes(sources: LanePointers, output: usize, frames: i32): void {
  interleave(sources.a, sources.b, sources.c, sources.d, output, frames);
}

/** Undoes `interleave` for `LANE_BUFFER`. Invalid samples from a faulty filter or compressor become zero here. */
export function deinterleave(a: usize, b: usize, c: usize, d: usize, frames: i32): void {
  for (let at = 0, from = LANE_BUFFER; at < frames * 4; at += 16, from += 64) {
    const first = loadValid(from);
    transpose(first, loadValid(from + 16), loadValid(from + 32), loadValid(from + 48), a + at, b + at, c + at, d + at);
  }
}
