import type { int } from "./state.js";

/** The time in ms wraps round here, every 33 s. */
export const TIME_MASK: int = 0x7fff;

export function since(thenMs: int, nowMs: int): int {
  return (nowMs - thenMs) & TIME_MASK;
}

/** For a blink that is four times a second. */
export function isBlinkLit(nowMs: int): boolean {
  return (nowMs & 128) === 0;
}
