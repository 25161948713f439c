/** A contact to ground, debounced. */
import { message, NO_MESSAGE } from "./message.js";
import type { Button, int } from "./state.js";
import { since } from "./time.js";

/** A press has only to outlast a spike. A release has to outlast the longest gap of a bounce. */
const PRESS_MS: int = 2;
const RELEASE_MS: int = 25;

/** It starts as if it were held, so that one which is held at power-on is never pressed. */
const HELD_AT_START: int = 0;
const UP: int = 1;
const DOWN: int = 2;

/** Returns whether it may have a message. */
export function readButton(button: Button, isOpen: int, nowMs: int): boolean {
  if (isOpen !== button.isOpen) {
    button.isOpen = isOpen;
    button.changedAtMs = nowMs;
  }
  return button.phase !== (isOpen ? UP : DOWN);
}

/** To be asked every few ms. */
export function buttonMessage(button: Button, nowMs: int): int {
  const before = button.phase;
  const phase = button.isOpen ? UP : DOWN;
  if (phase === before || (phase === DOWN && before === HELD_AT_START)) return NO_MESSAGE;
  if (since(button.changedAtMs, nowMs) < (phase === UP ? RELEASE_MS : PRESS_MS)) return NO_MESSAGE;
  button.phase = phase;
  return before === HELD_AT_START ? NO_MESSAGE : message(button.status, button.number, phase === UP ? 0 : 0x7f);
}
