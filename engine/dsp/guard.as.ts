// Keeps numbers in the range where they are sound: neither denormal, nor absurdly large, nor NaN.
import { root } from "./root.as";
import { add, splat } from "./vector.as";

/** -300 dBFS. WebAssembly cannot flush denormals, and they are slow. */
const TINY: f32 = 1e-15;
/** +120 dBFS. Nothing that follows can overflow from here. */
const HUGE: f32 = 1e6;

/** A mask, clear for NaN. */
export function isSound(x: v128): v128 {
  return f32x4.lt(f32x4.abs(x), splat(HUGE));
}

/** `x`, with zero in place of anything tiny, huge or NaN. */
export function cleaned(x: v128): v128 {
  return v128.and(x, v128.and(isSound(x), f32x4.gt(f32x4.abs(x), splat(TINY))));
}

export function countFault(counter: usize): void {
  store<f32>(counter, load<f32>(counter) + 1);
  root().faults += 1;
}

/** Counts a fault in each lane that `sound` leaves clear. */
export function countLaneFaults(counters: usize, sound: v128): void {
  if (i32x4.all_true(sound)) return;
  v128.store(counters, add(v128.load(counters), v128.andnot(splat(1), sound)));
  root().faults += 1;
}
