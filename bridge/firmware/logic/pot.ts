/** A fader or knob: smoothing, hysteresis and its two ends. */
import { CONTROL_CHANGE, message, NO_MESSAGE, PITCH_BEND, turnMessage, withinOneTurn } from "./message.js";
import type { int, Pot } from "./state.js";
import { since } from "./time.js";

/** Readings are kept in sixteenths of a count. */
export const FINE_BITS: int = 4;
export const GAIN_BITS: int = 12;
/** As wide as noise of ±2 counts, which therefore never crosses it, wherever the pot stopped. */
export const BAND_COUNTS: int = 4;

const COUNT: int = 1 << FINE_BITS;
const BAND: int = BAND_COUNTS << FINE_BITS;
/** A step this large is not smoothed: that would only make it late. */
const JUMP: int = 2 * BAND;
/** For this long after crossing the band, a pot is followed count by count while it keeps its direction. */
const FOLLOW_MS: int = 120;
const TOP: int = 16383;

/** Of 14 bits for pitch bend, and otherwise of 7. */
function positionOf(pot: Pot): int {
  const scaled = ((pot.held - pot.low) * pot.gain) >> GAIN_BITS;
  // Rounding puts the middle of a knob's travel in the middle of the value that centres a pan.
  const rounded = pot.status < PITCH_BEND ? scaled + 64 : scaled;
  const value = rounded < 0 ? 0 : rounded > TOP ? TOP : rounded;
  return pot.status < PITCH_BEND ? value >> 7 : value;
}

/** A hand cannot gather speed at once, so a step that is far beyond the last one counts only if it is read again. */
function isSpike(pot: Pot, step: int): boolean {
  const size = step < 0 ? -step : step;
  const way = size <= JUMP + 2 * pot.pace ? 0 : step < 0 ? -1 : 1;
  pot.doubt = way === pot.doubt ? 0 : way;
  if (pot.doubt === 0) pot.pace = pot.heading === 0 && size <= JUMP ? 0 : size;
  return pot.doubt !== 0;
}

/** Returns whether it may have a message. */
export function readPot(pot: Pot, counts: int, nowMs: int): boolean {
  const fine = counts << FINE_BITS;
  if (!pot.isRead) {
    pot.isRead = 1;
    pot.smooth = fine;
    pot.held = fine;
    pot.anchor = fine;
    pot.sent = positionOf(pot);
  }
  const step = fine - pot.smooth;
  if (isSpike(pot, step)) return false;
  // It is smoothed less in the direction that it is known to be going.
  const isOnward = pot.heading !== 0 && step > 0 === pot.heading > 0;
  const smooth = step > JUMP || step < -JUMP ? fine : pot.smooth + (isOnward ? step >> 1 : step >> 2);
  pot.smooth = smooth;

  const travel = smooth - pot.anchor;
  if (travel > BAND || travel < -BAND) {
    pot.heading = travel > 0 ? 1 : -1;
    pot.movedAtMs = nowMs;
    pot.anchor = smooth;
    pot.held = smooth;
    return true;
  }
  if (pot.heading === 0) return false;
  if ((pot.heading > 0 ? smooth - pot.held : pot.held - smooth) >= COUNT) pot.held = smooth;
  if (since(pot.movedAtMs, nowMs) > FOLLOW_MS) {
    pot.heading = 0;
    pot.anchor = pot.held;
  }
  return true;
}

/**
 * Its next message, if it has one. A host hears nothing of a pot until it moves, and then first where it came from,
 * so that takeover can tell whether even a quick move has passed the value.
 */
export function potMessage(pot: Pot): int {
  const value = positionOf(pot);
  if (value === pot.sent) return NO_MESSAGE;
  if (pot.isTold) pot.sent = value;
  pot.isTold = 1;
  const sent = pot.sent;
  return pot.status < PITCH_BEND ? message(pot.status, pot.number, sent) : message(pot.status, sent & 0x7f, sent >> 7);
}

/** The same, for a host that knows only Mackie Control, where a knob has to be a V-pot. It ticks 127 times. */
export function vpotMessage(pot: Pot): int {
  const shift = pot.status < PITCH_BEND ? 0 : 7;
  const ticks = withinOneTurn((positionOf(pot) >> shift) - (pot.sent >> shift));
  pot.sent += ticks << shift;
  return turnMessage(CONTROL_CHANGE, pot.vpot, ticks);
}
