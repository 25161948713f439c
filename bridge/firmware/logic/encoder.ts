/** Two contacts to ground, in quadrature. A bounce steps to and fro, and so cancels itself. */
import { turnMessage, withinOneTurn } from "./message.js";
import type { Encoder, int } from "./state.js";

/** A turn to the right changes `a` first, from both open. */
export function readEncoder(encoder: Encoder, isAOpen: int, isBOpen: int): void {
  const position = (isBOpen << 1) | (isAOpen ^ isBOpen);
  if (!encoder.isRead) {
    encoder.isRead = 1;
    encoder.rest = position;
    encoder.position = position;
  }
  const step = (position - encoder.position) & 3;
  if (step === 0) return;
  encoder.position = position;
  // Both contacts at once is a missed step, whose direction is unknown.
  if (step !== 2) encoder.count += 2 - step;
  if (((position - encoder.rest) & (encoder.steps - 1)) !== 0) return;
  const twice = encoder.count << 1;
  encoder.ticks += twice >= encoder.steps ? 1 : twice <= -encoder.steps ? -1 : 0;
  encoder.count = 0;
}

export function encoderMessage(encoder: Encoder): int {
  const ticks = withinOneTurn(encoder.ticks);
  encoder.ticks -= ticks;
  return turnMessage(encoder.status, encoder.number, ticks);
}
