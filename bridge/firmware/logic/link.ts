/**
 * What the bridge and the firmware add to Mackie Control. It goes under the system-exclusive id for private use,
 * as `F0 7D 4C command … F7`.
 */
import type { int } from "./state.js";

export const PRIVATE_ID: int = 0x7d;
export const LOCKSTEP_ID: int = 0x4c;

/** From then on the board seals its messages, and sends a knob's position rather than turns of a V-pot. */
export const GREETING: int = 1;
/** The answer, with the stamp of the board's wiring. */
export const WELCOME: int = 2;
export const STAMP_BYTES: int = 4;
/** Only a board that has been greeted answers it, with the last seven bits of its count of messages since then. */
export const PING: int = 3;
export const PONG: int = 4;

export const PING_MS: int = 250;
/** Each side gives the other up after this many. */
export const MISSED_PINGS: int = 6;

/** A program change on channel 16 follows each message, with a checksum that tells it from noise. */
export const SEAL_STATUS: int = 0xcf;

export function sealOf(status: int, first: int, second: int): int {
  return (status + 3 * first + 5 * second + LOCKSTEP_ID) & 0x7f;
}
