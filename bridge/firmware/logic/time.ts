import type { int } from "./state.js";

/** Times in ms are masked with this, and so wrap round every 33 s. */
export const TIME_MASK: int = 0x7fff;

export function elapsedMs(thenMs: int, nowMs: int): int {
  return (nowMs - thenMs) & TIME_MASK;
}

/** Whether a blinking LED is lit now. It blinks four times a second. */
export function isBlinkLit(nowMs: int): boolean {
  return (nowMs & 128) === 0;
}
