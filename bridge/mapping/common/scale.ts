/** Between a control's position, 0..1, and its parameter's value, through a mapping's range, curve and inversion. */
import { clamp, coerce, type Spec, travelOf, type Value, valueAt } from "../../../engine/remote.js";
import type { Mapping } from "../../../surface-config/index.js";

/** Where a curve in dB starts, in place of -inf. */
const FLOOR_DB = -90;

export interface Scale {
  valueAt(position: number): Value;
  /** The nearer end, for a value outside the range. */
  positionOf(value: Value): number;
  includes(value: Value): boolean;
}

/** A measure in which equal steps of the control are equal. */
interface Measure {
  of(value: Value): number;
  valueAt(measure: number): Value;
}

function measureFor(spec: Spec, curve: Mapping["curve"], ends: readonly Value[]): Measure {
  if (spec.kind === "number" && curve === "linear") {
    const floor = Number.isFinite(spec.min) ? spec.min : FLOOR_DB;
    return { of: (value) => Math.max(Number(value), floor), valueAt: (measure) => coerce(spec, measure) };
  }
  if (spec.kind === "number" && curve === "log" && ends.every((end) => Number(end) > 0)) {
    return {
      of: (value) => Math.log(Math.max(0, Number(value))),
      valueAt: (measure) => coerce(spec, Math.exp(measure)),
    };
  }
  return { of: (value) => travelOf(spec, value), valueAt: (measure) => valueAt(spec, measure) };
}

/** Throws if the range does not suit the parameter. */
export function scaleOf(spec: Spec, { range, curve }: Partial<Mapping>, isInverted: boolean): Scale {
  const ends = range?.map((end) => coerce(spec, end)) ?? [valueAt(spec, 0), valueAt(spec, 1)];
  const [low = 0, high = 0] = ends;
  const measure = measureFor(spec, curve, ends);
  const [from, span] = [measure.of(low), measure.of(high) - measure.of(low)];
  const power = typeof curve === "number" ? curve : 1;
  const turned = (position: number): number => (isInverted ? 1 - position : position);
  const shareOf = (value: Value): number => (measure.of(value) - from) / span || 0;
  return {
    valueAt(position) {
      const share = turned(clamp(position, 0, 1)) ** power;
      return share === 0 ? low : share === 1 ? high : measure.valueAt(from + share * span);
    },
    positionOf: (value) => turned(clamp(shareOf(value), 0, 1) ** (1 / power)),
    includes: (value) => Math.abs(shareOf(value) - 0.5) <= 0.5 + 1e-9,
  };
}

/** For a value outside the range: follows a move towards the range, by as much of its own travel, and no move away. */
export function drawnIn(spec: Spec, value: Value, scale: Scale, by: number): Value {
  const position = scale.positionOf(value);
  if (position === 1 ? by >= 0 : by <= 0) return value;
  const travel = travelOf(spec, value);
  const gap = travelOf(spec, scale.valueAt(position)) - travel;
  const drawn = Math.abs(gap) > Math.abs(by) && valueAt(spec, travel + Math.sign(gap) * Math.abs(by));
  return drawn === false || drawn === value ? scale.valueAt(position) : drawn;
}
