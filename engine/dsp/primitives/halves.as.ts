// A vector whose halves, of four lanes each, lie at two addresses. A vector of four lanes has only the low half.
import { LANES } from "shared";

// The build puts the loads and stores in place of these calls.
declare function loadWideHalves(low: usize, high: usize): v128;
declare function storeWideHalves(low: usize, high: usize, value: v128): void;

export function loadHalves(low: usize, high: usize): v128 {
  return LANES === 4 ? v128.load(low) : loadWideHalves(low, high);
}

export function storeHalves(low: usize, high: usize, value: v128): void {
  if (LANES === 4) v128.store(low, value);
  else storeWideHalves(low, high, value);
}

/**
 * A kernel skips a lane group whose lanes are all idle. A wide kernel that runs on gets from this the mask of any half
 * that a narrow one would have skipped. It must leave that half's state as a skip does, so that both sound the same.
 */
export function skippedHalves(isIdle: v128): v128 {
  if (LANES === 4) return i32x4.splat(0);
  const pairs = v128.and(isIdle, f32x4.shuffle(isIdle, isIdle, 1, 0, 3, 2));
  return v128.and(pairs, f32x4.shuffle(pairs, pairs, 2, 3, 0, 1));
}
