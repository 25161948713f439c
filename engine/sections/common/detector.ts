/** The control side of detector.as.ts: the level that a gate or a compressor follows. */
import { type Cell, type Located, record } from "../../dsp/memory/layout.js";
import { LanePointers } from "../../dsp/memory/records.js";
import type { MemoryWriter } from "../../dsp/memory/writer.js";

/** `on`, `linked` and `keyed` hold 0 or 1. */
export const Detector = record("Detector", {
  on: "lanes",
  linked: "lanes",
  keyed: "lanes",
  /** Limits the envelope's speed just after a setting has changed, and then grows until it has no effect. */
  speedLimit: "lanes",
  faults: "lanes",
  keys: LanePointers,
});

type Cells = Located<typeof Detector>;

/** A gate or compressor that is switched off returns to unity at this pace, whatever its own times. */
export const SWITCH_OFF_MS = 5;

/** Writes the settings of a gate or compressor. If any has changed, the gain follows it gently. */
export function writeSettings(writer: MemoryWriter, detector: Cells, settings: readonly [Cell, number][]): void {
  const changes = settings.filter(([cell, value]) => writer.set(cell, value));
  if (changes.length > 0) writer.force(detector.speedLimit, writer.isLive ? 0.5 / writer.rampFrames : 1);
}

export function connectDetector(writer: MemoryWriter, detector: Cells, isKeyed: boolean, isLinked: boolean): void {
  writer.set(detector.linked, Number(isLinked));
  writeSettings(writer, detector, [[detector.keyed, Number(isKeyed)]]);
}
