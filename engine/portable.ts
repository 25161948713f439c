/** The part of the engine's public face that also runs in a browser. */
export { DOUBTS } from "./align/estimate/reading.js";
export { DRIVER_NAMES, type DriverName } from "./audio/drivers/names.js";
export type { InsertLayout, Layout, TrackLayout } from "./control/layout.js";
export * from "./control/protocol.js";
export { type Band, bandResponse, highPassResponses, magnitude } from "./dsp/response.js";
export { at, causeOf, errorCode, printable, quoted, UserError } from "./files/errors.js";
export { capitalised, plainName } from "./files/names.js";
export { slug } from "./files/slug.js";
export { spelling, suggestion } from "./files/suggest.js";
export type { MeterReading } from "./mixer/readings.js";
export { plainAddress, unknownAddress } from "./show/address.js";
export {
  ALIGN,
  BAND,
  BANDS,
  COLORS,
  CONSOLE,
  DEFAULT_RATE_HZ,
  KEY,
  LIMITS,
  MAIN,
  SECTIONS,
  TAPS,
} from "./show/declarations.js";
export type { Command } from "./show/edit/commands.js";
export { noteName } from "./show/notes.js";
export {
  type Declaration,
  type Declarations,
  isAdjustable,
  isReadout,
  type ListSpec,
  type NumberSpec,
  type Settings,
  type Spec,
  type Value,
} from "./show/parameter.js";
export { stepsAcross, travelOf, valueAt } from "./show/taper.js";
export { formatNumber, formatQuantity, framesToMs, parseQuantity, SILENCE_DB, type Unit } from "./show/units.js";
export { clamp, coerce, parseValue } from "./show/value.js";
