import { TIME_MASK } from "../logic/time.js";
import { peek, poke } from "./hardware.as";

const TIFR2 = 0x37;
const OVERFLOW = 1;

export let nowMs = 0;

/** Timer 2 overflows every 1.02 ms, which is near enough. */
export function hasTicked(): bool {
  if (!(peek(TIFR2) & OVERFLOW)) return false;
  poke(TIFR2, OVERFLOW);
  nowMs = (nowMs + 1) & TIME_MASK;
  return true;
}
