/** Between a parameter's value and a control's travel, 0..1. */
import { clamp, coerce, type Spec, type Value } from "./parameter.js";

/** The X32 fader law, from the top down: straight stretches, with unity at three quarters of the travel. */
const FADER_LAW = [
  { fromTravel: 0.5, fromDb: -10, dbPerTravel: 40 },
  { fromTravel: 0.25, fromDb: -30, dbPerTravel: 80 },
  { fromTravel: 0.0625, fromDb: -60, dbPerTravel: 160 },
  { fromTravel: 0, fromDb: -90, dbPerTravel: 480 },
] as const;

function faderDb(travel: number): number {
  const stretch = FADER_LAW.find(({ fromTravel }) => travel > fromTravel);
  return stretch ? stretch.fromDb + (travel - stretch.fromTravel) * stretch.dbPerTravel : -Infinity;
}

function faderTravel(db: number): number {
  const stretch = FADER_LAW.find(({ fromDb }) => db > fromDb);
  return stretch ? stretch.fromTravel + (db - stretch.fromDb) / stretch.dbPerTravel : 0;
}

export function valueAt(spec: Spec, travel: number): Value {
  const share = clamp(travel, 0, 1);
  if (spec.kind === "switch") return coerce(spec, share);
  if (spec.kind === "choice") return coerce(spec, share * (spec.options.length - 1));
  if (spec.taper === "fader") return coerce(spec, faderDb(share));
  if (spec.taper === "log") return coerce(spec, spec.min * (spec.max / spec.min) ** share);
  return coerce(spec, spec.min + (spec.max - spec.min) * share);
}

export function travelOf(spec: Spec, value: Value): number {
  if (spec.kind === "choice") return spec.options.indexOf(String(value)) / (spec.options.length - 1);
  const number = Number(value);
  if (spec.kind === "switch") return number;
  if (spec.taper === "fader") return faderTravel(number);
  if (spec.taper === "log") return Math.log(number / spec.min) / Math.log(spec.max / spec.min);
  return (number - spec.min) / (spec.max - spec.min);
}
