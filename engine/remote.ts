/** The engine's public face for a process that only talks to it. Nothing here loads the mixer or the YAML reader. */
export { DRIVER_NAMES, type DriverName } from "./audio/drivers/names.js";
export { followAudioThread } from "./audio/priority.js";
export { Witness } from "./audio/witness.js";
export * from "./control/protocol.js";
export { at, causeOf, printable, quoted, UserError } from "./files/errors.js";
export { homeFolder, namesIn } from "./files/home.js";
export { FolderInUse, lockFolder } from "./files/lock.js";
export { loadNative } from "./files/packages.js";
export { slug } from "./files/slug.js";
export { spelling, suggestion } from "./files/suggest.js";
export type { MeterReading } from "./mixer/readings.js";
export { plainAddress, unknownAddress } from "./show/address.js";
export { ALIGN, COLORS, CONSOLE, DEFAULT_RATE_HZ, LIMITS } from "./show/declarations.js";
export { noteName } from "./show/notes.js";
export { isAdjustable, type Spec, type Value } from "./show/parameter.js";
export { stepsAcross, travelOf, valueAt } from "./show/taper.js";
export { framesToMs, parseQuantity, SILENCE_DB, type Unit } from "./show/units.js";
export { clamp, coerce } from "./show/value.js";
