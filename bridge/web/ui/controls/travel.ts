/** How a finger or a key moves a number. */
import { clamp, coerce, type NumberSpec, stepsAcross, travelOf, valueAt } from "../../../../engine/portable.js";

/** A time from 0 has a linear taper, which on a screen would leave no room for an attack of 2 ms. */
const powerOf = ({ unit, min, taper }: NumberSpec): number =>
  unit === "ms" && min === 0 && taper === "linear" ? 3 : 1;

/** From 0 to 1. */
export const shareOf = (spec: NumberSpec, value: number): number =>
  clamp(travelOf(spec, value), 0, 1) ** (1 / powerOf(spec));

/** To what is shown, so that no other digits end up in the show's file. */
function rounded(spec: NumberSpec, value: number): number {
  if (spec.step || spec.taper === "notes" || value === spec.min || value === spec.max) return value;
  if (spec.unit === "dB" || spec.unit === "BPM") return Number(value.toFixed(1)) + 0;
  const isFine = spec.taper === "log" || powerOf(spec) > 1 || spec.max - spec.min < 1;
  return Number(isFine ? value.toPrecision(3) : value.toFixed(2)) + 0;
}

export const valueOfShare = (spec: NumberSpec, share: number): number =>
  Number(coerce(spec, rounded(spec, Number(valueAt(spec, clamp(share, 0, 1) ** powerOf(spec))))));

export type Stride = "fine" | "usual" | "coarse";

const STRIDE_DB = { fine: 0.1, usual: 0.5, coarse: 3 } as const;
const STRIDE_SHARE = { fine: 0.002, usual: 0.01, coarse: 0.05 } as const;
/** Below this, a level's keys go straight to silence and back. */
const QUIETEST_DB = -70;

export function stepped(spec: NumberSpec, value: number, sign: number, stride: Stride): number {
  if (spec.unit === "dB" && !spec.step) {
    const next = value === -Infinity && sign > 0 ? QUIETEST_DB : value + sign * STRIDE_DB[stride];
    return Number(
      coerce(spec, spec.min === -Infinity && sign < 0 && next < QUIETEST_DB ? spec.min : rounded(spec, next)),
    );
  }
  if (spec.step && stepsAcross(spec) > 1 / STRIDE_SHARE.fine)
    return Number(coerce(spec, value + sign * spec.step * (stride === "coarse" ? 100 : 1)));
  const share = shareOf(spec, value);
  const step = Math.max(STRIDE_SHARE[stride], 1 / stepsAcross(spec));
  // A step that rounding takes back is repeated.
  for (let to = share + sign * step; ; to += sign * step) {
    const next = valueOfShare(spec, to);
    if (sign * (next - value) > 0 || to <= 0 || to >= 1) return next;
  }
}
