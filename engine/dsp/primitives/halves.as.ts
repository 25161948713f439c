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
