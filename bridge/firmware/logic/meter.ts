/** A Mackie meter, which falls by itself and holds a clip. */
import type { int, Meter } from "./state.js";
import { isBlinkLit, since, TIME_MASK } from "./time.js";

/** The level of 0 dBFS. The one above it is a clip, and the last two set and clear an overload. */
const FULL_SCALE: int = 12;
const SET_OVERLOAD: int = 14;
const CLEAR_OVERLOAD: int = 15;

const FALL_MS: int = 100;
/** However soon the host clears it. */
const CLIP_HOLD_MS: int = 1000;

/** `value` has a strip in its upper half. */
export function tellMeter(meter: Meter, value: int, nowMs: int): void {
  if (value >> 4 !== meter.strip) return;
  const code = value & 15;
  if (code >= SET_OVERLOAD) meter.isOverloaded = CLEAR_OVERLOAD - code;
  if (code > FULL_SCALE && code < CLEAR_OVERLOAD) {
    meter.isHeld = 1;
    meter.clippedAtMs = nowMs;
  }
  if (code >= SET_OVERLOAD || code < meter.level) return;
  meter.level = code > FULL_SCALE ? FULL_SCALE : code;
  meter.fellAtMs = nowMs;
}

/** To be called every few ms. */
export function ageMeter(meter: Meter, nowMs: int): void {
  if (since(meter.clippedAtMs, nowMs) >= CLIP_HOLD_MS) meter.isHeld = 0;
  if (meter.level === 0 || since(meter.fellAtMs, nowMs) < FALL_MS) return;
  meter.level -= 1;
  meter.fellAtMs = (meter.fellAtMs + FALL_MS) & TIME_MASK;
}

function hasClipped(meter: Meter): boolean {
  return (meter.isHeld | meter.isOverloaded) !== 0;
}

/** A bit for each lit segment of a ladder, from the bottom. The top one is for full scale and clips. */
export function litSegments(meter: Meter): int {
  const below = meter.segments - 1;
  let lit = 0;
  for (let rest = meter.level * below; rest > 0; rest -= FULL_SCALE) lit = (lit << 1) | 1;
  return meter.level === FULL_SCALE || hasClipped(meter) ? lit | (1 << below) : lit;
}

/** Of a single LED, up to 255, and squared to suit the eye. It blinks for a clip. */
export function brightnessOf(meter: Meter, nowMs: int): int {
  if (hasClipped(meter)) return isBlinkLit(nowMs) ? 255 : 0;
  return (meter.level * meter.level * 454) >> 8;
}
