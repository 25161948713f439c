// Keeps denormal, huge and NaN samples out of the signal, and counts the faults.
import { CHUNK_BYTES, LANES, VECTOR_BYTES } from "shared";
import { root } from "./root.as";
import { add, firstLanes, splat } from "./vector.as";

/** -300 dBFS. WebAssembly cannot flush denormals, and they are slow. */
const TINY: f32 = 1e-15;
/** +120 dBFS. No later processing can overflow from a sample below this. */
const HUGE: f32 = 1e6;

/** A mask of the lanes that are neither huge nor NaN. */
export function isValid(x: v128): v128 {
  return f32x4.lt(f32x4.abs(x), splat(HUGE));
}

/** `x`, with zero in place of anything tiny, huge or NaN. */
export function sanitize(x: v128): v128 {
  return v128.and(x, v128.and(isValid(x), f32x4.gt(f32x4.abs(x), splat(TINY))));
}

/** The larger magnitude, where NaN is the largest of all. */
export function largestBits(x: v128, largest: v128): v128 {
  return i32x4.max_s(f32x4.abs(x), largest);
}

/** Whether each channel's chunk holds only valid samples. Frames past `frames` are ignored. */
export function isChunkValid(audio: usize, channels: i32, frames: i32): bool {
  const wholeBytes = (frames & -LANES) * 4;
  let valid = i32x4.splat(-1);
  for (let start = audio; start < audio + channels * CHUNK_BYTES; start += CHUNK_BYTES) {
    for (let at = 0; at < wholeBytes; at += VECTOR_BYTES) valid = v128.and(valid, isValid(v128.load(start + at)));
    valid = v128.and(valid, isValid(v128.and(v128.load(start + wholeBytes), firstLanes(frames & (LANES - 1)))));
  }
  return i32x4.all_true(valid);
}

export function countFault(counter: usize): void {
  store<f32>(counter, load<f32>(counter) + 1);
  root().faults += 1;
}

/** Counts a fault in each lane where the mask `valid` is clear. */
export function countLaneFaults(counters: usize, valid: v128): void {
  if (i32x4.all_true(valid)) return;
  v128.store(counters, add(v128.load(counters), v128.andnot(splat(1), valid)));
  root().faults += 1;
}
