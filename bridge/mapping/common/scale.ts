/** Converts between a control's position, 0..1, and a value, through a mapping's range, curve and inversion. */
import { clamp, coerce, type Spec, travelOf, type Value, valueAt } from "../../../engine/remote.js";
import type { Mapping } from "../../../surface-config/index.js";

/** Where a curve in dB starts, in place of -inf. */
const FLOOR_DB = -90;

export interface Scale {
  valueAt(position: number): Value;
  /** A value outside the range gives the position of the nearer end. */
  positionOf(value: Value): number;
  includes(value: Value): boolean;
}

/** An axis along which equal moves of the control are equal distances. */
interface Axis {
  of(value: Value): number;
  valueAt(point: number): Value;
}

function axisFor(spec: Spec, curve: Mapping["curve"], ends: readonly Value[]): Axis {
  if (spec.kind === "number" && curve === "linear") {
    const floor = Number.isFinite(spec.min) ? spec.min : FLOOR_DB;
    return { of: (value) => Math.max(Number(value), floor), valueAt: (point) => coerce(spec, point) };
  }
  if (spec.kind === "number" && curve === "log" && ends.every((end) => Number(end) > 0)) {
    return {
      of: (value) => Math.log(Math.max(0, Number(value))),
      valueAt: (point) => coerce(spec, Math.exp(point)),
    };
  }
  return { of: (value) => travelOf(spec, value), valueAt: (point) => valueAt(spec, point) };
}

/** Throws if the range does not suit the parameter. */
export function scaleOf(spec: Spec, { range, curve }: Partial<Mapping>, isInverted: boolean): Scale {
  const ends = range?.map((end) => coerce(spec, end)) ?? [valueAt(spec, 0), valueAt(spec, 1)];
  const [low = 0, high = 0] = ends;
  const axis = axisFor(spec, curve, ends);
  const [from, span] = [axis.of(low), axis.of(high) - axis.of(low)];
  const power = typeof curve === "number" ? curve : 1;
  const oriented = (position: number): number => (isInverted ? 1 - position : position);
  const fractionOf = (value: Value): number => (axis.of(value) - from) / span || 0;
  return {
    valueAt(position) {
      const fraction = oriented(clamp(position, 0, 1)) ** power;
      return fraction === 0 ? low : fraction === 1 ? high : axis.valueAt(from + fraction * span);
    },
    positionOf: (value) => oriented(clamp(fractionOf(value), 0, 1) ** (1 / power)),
    includes: (value) => Math.abs(fractionOf(value) - 0.5) <= 0.5 + 1e-9,
  };
}

/** Moves a value that is outside the range towards it, by `by` of the parameter's travel. Ignores a move away. */
export function pullIntoRange(spec: Spec, value: Value, scale: Scale, by: number): Value {
  const position = scale.positionOf(value);
  if (position === 1 ? by >= 0 : by <= 0) return value;
  const travel = travelOf(spec, value);
  const gap = travelOf(spec, scale.valueAt(position)) - travel;
  const pulled = Math.abs(gap) > Math.abs(by) && valueAt(spec, travel + Math.sign(gap) * Math.abs(by));
  return pulled === false || pulled === value ? scale.valueAt(position) : pulled;
}
