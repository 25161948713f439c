import { TIME_MASK } from "../logic/time.js";
import { peek, poke } from "./hardware.as";

const TIFR2 = 0x37;
const OVERFLOW = 1;

export let nowMs = 0;

/** Advances `nowMs` if timer 2 has overflowed, and returns whether it had. A tick of 1.02 ms counts as 1 ms. */
export function pollClock(): bool {
  if (!(peek(TIFR2) & OVERFLOW)) return false;
  poke(TIFR2, OVERFLOW);
  nowMs = (nowMs + 1) & TIME_MASK;
  return true;
}
