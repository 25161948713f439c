/**
 * Soft takeover. All that is remembered is where the control was, so nothing has to re-arm it: whatever moves the value
 * or puts another parameter under the control, the two simply no longer meet.
 */
import type { Value } from "../../../engine/remote.js";
import type { Setting } from "../../client/engine-client.js";
import { drawnIn, type Scale } from "./scale.js";

export type Direction = "up" | "down";

/** A step and a half of a 7-bit control: half a dB near unity. */
const NEAR = 1.5 / 127;

/** The way that a control has to go to meet the value, or nothing if it is there. */
export function directionTo(value: Value, scale: Scale, position: number): Direction | undefined {
  const gap = scale.positionOf(value) - position;
  if (scale.valueAt(position) === value || Math.abs(gap) <= NEAR) return undefined;
  return gap > 0 ? "up" : "down";
}

/** The value after a move. `from` is unknown for a control's first. */
export function takenOver({ spec, value }: Setting, scale: Scale, from: number | undefined, to: number): Value {
  if (!scale.includes(value)) return drawnIn(spec, value, scale, to - (from ?? to));
  const [before, after] = [from ?? to, to].map((position) => directionTo(value, scale, position));
  return before !== undefined && before === after ? value : scale.valueAt(to);
}
