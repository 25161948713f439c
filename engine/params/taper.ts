/** Converts between a parameter's value and a control's travel, from 0 to 1. */
import { NOTE_LENGTHS } from "./note-lengths.js";
import type { Spec, Value } from "./parameter.js";
import { clamp, coerce } from "./value.js";

/** The X32 fader law, from the top down: straight segments, with unity at three quarters of the travel. */
const FADER_LAW = [
  { fromTravel: 0.5, fromDb: -10, dbPerTravel: 40 },
  { fromTravel: 0.25, fromDb: -30, dbPerTravel: 80 },
  { fromTravel: 0.0625, fromDb: -60, dbPerTravel: 160 },
  { fromTravel: 0, fromDb: -90, dbPerTravel: 480 },
] as const;
/** A gain with a different maximum uses the same law, shifted by the difference. */
const FADER_TOP_DB = 10;

function faderDb(travel: number): number {
  const segment = FADER_LAW.find(({ fromTravel }) => travel > fromTravel);
  return segment ? segment.fromDb + (travel - segment.fromTravel) * segment.dbPerTravel : -Infinity;
}

function faderTravel(db: number): number {
  const segment = FADER_LAW.find(({ fromDb }) => db > fromDb);
  return segment ? segment.fromTravel + (db - segment.fromDb) / segment.dbPerTravel : 0;
}

function nearestNoteIndex(bars: number): number {
  const distances = NOTE_LENGTHS.map((note) => Math.abs(Math.log(note.bars / bars)));
  return distances.indexOf(Math.min(...distances));
}

/** The number of steps between a parameter's ends. Infinity for a continuous parameter. */
export function stepCountOf(spec: Spec): number {
  if (spec.kind === "choice") return spec.options.length - 1;
  if (spec.kind !== "number") return 1;
  if (spec.taper === "notes") return NOTE_LENGTHS.length - 1;
  return spec.step ? (spec.max - spec.min) / spec.step : Infinity;
}

export function valueAt(spec: Spec, travel: number): Value {
  const position = clamp(travel, 0, 1);
  if (spec.kind === "switch" || spec.kind === "action" || spec.kind === "text") return position >= 0.5;
  if (spec.kind === "choice") return coerce(spec, position * (spec.options.length - 1));
  if (spec.taper === "fader") return coerce(spec, faderDb(position) + (spec.max - FADER_TOP_DB));
  if (spec.taper === "notes")
    return NOTE_LENGTHS[Math.round(position * (NOTE_LENGTHS.length - 1))]?.bars ?? spec.default;
  if (spec.taper === "log") return coerce(spec, spec.min * (spec.max / spec.min) ** position);
  return coerce(spec, spec.min + (spec.max - spec.min) * position);
}

export function travelOf(spec: Spec, value: Value): number {
  if (spec.kind === "choice") return spec.options.indexOf(String(value)) / (spec.options.length - 1);
  if (spec.kind === "action" || spec.kind === "text") return 0;
  const number = Number(value);
  if (spec.kind === "switch") return number;
  if (spec.taper === "fader") return faderTravel(number - (spec.max - FADER_TOP_DB));
  if (spec.taper === "notes") return nearestNoteIndex(number) / (NOTE_LENGTHS.length - 1);
  if (spec.taper === "log") return Math.log(number / spec.min) / Math.log(spec.max / spec.min);
  return (number - spec.min) / (spec.max - spec.min);
}
