/** From a strip's settings to the numbers that its kernels work with. */

import { dbToGain, msToFrames, speedOf } from "../../params/units.js";
import type { Track } from "../../show/schema/show.js";
import type { Cell, Located } from "../memory/layout.js";
import { CHUNK_FRAMES, type Compressor, type Detector, type Gate, Response, type Section } from "../memory/records.js";
import type { MemoryWriter } from "../memory/writer.js";
import type { FilterResponse } from "./response.js";

export const DB_PER_LOG2 = 20 * Math.log10(2);
const DB_PER_TIME_CONSTANT = 20 / Math.LN10;

/** Half a cycle of 50 Hz. A shorter hold would let the gate close between the peaks of a low note. */
const MIN_HOLD_MS = 10;
/** A gate or compressor that is switched off lets go at this pace, whatever its own times. */
const SWITCH_OFF_MS = 5;
/** The kernel divides by the knee's width. */
const MIN_KNEE_LOG2 = 1e-4;

const RESPONSE_FIELDS = Object.keys(Response.fields) as (keyof FilterResponse)[];

export function tuneSection(writer: MemoryWriter, section: Located<typeof Section>, response: FilterResponse): void {
  const { target, now, remainingFrames } = section;
  const distance = (field: "tuning" | "damping"): number =>
    Math.abs(Math.log(response[field] / (target[field].sent ?? 1)));
  // Long moves take longer, or a sweep from end to end would be heard as a thump.
  const ramps = Math.max(1, distance("tuning") / 2, distance("damping") / 2);
  for (const field of RESPONSE_FIELDS) {
    if (!writer.set(target[field], response[field])) continue;
    if (writer.isLive) writer.force(remainingFrames, Math.round(ramps * writer.rampFrames));
    else writer.force(now[field], response[field]);
  }
}

/** Writes the settings of a gate or compressor. If any is new, the gain follows it gently. */
function retune(writer: MemoryWriter, detector: Located<typeof Detector>, settings: readonly [Cell, number][]): void {
  const changes = settings.filter(([cell, value]) => writer.set(cell, value));
  if (changes.length > 0) writer.force(detector.speedLimit, writer.isLive ? 0.5 / writer.rampFrames : 1);
}

export function connectDetector(
  writer: MemoryWriter,
  detector: Located<typeof Detector>,
  isKeyed: boolean,
  isLinked: boolean,
): void {
  writer.set(detector.linked, Number(isLinked));
  retune(writer, detector, [[detector.keyed, Number(isKeyed)]]);
}

export function idleGate(writer: MemoryWriter, gate: Located<typeof Gate>): Located<typeof Gate> {
  for (const cell of [gate.gain, gate.attackSpeed, gate.detector.speedLimit]) writer.force(cell, 1);
  // A hold that could end within a chunk would keep the whole bank on the kernel's slow path.
  writer.force(gate.holdFrames, 2 * CHUNK_FRAMES);
  return gate;
}

export function idleCompressor(writer: MemoryWriter, comp: Located<typeof Compressor>): Located<typeof Compressor> {
  writer.force(comp.kneeLog2, MIN_KNEE_LOG2);
  return comp;
}

export function tuneGate(
  writer: MemoryWriter,
  gate: Located<typeof Gate>,
  settings: Track["gate"],
  rateHz: number,
): void {
  const { on, threshold, range, attack, hold, release } = settings;
  const floor = dbToGain(-range);
  retune(writer, gate.detector, [
    [gate.detector.on, Number(on)],
    [gate.threshold, on ? dbToGain(threshold) : 0],
    [gate.floor, floor],
    [gate.attackSpeed, speedOf(on ? attack : SWITCH_OFF_MS, rateHz)],
    [gate.releaseSpeed, speedOf(release / Math.max(1, range / DB_PER_TIME_CONSTANT), rateHz)],
    [gate.holdFrames, msToFrames(Math.max(hold, MIN_HOLD_MS), rateHz)],
  ]);
  if (!writer.isLive) writer.force(gate.gain, on ? floor : 1);
}

export function tuneCompressor(
  writer: MemoryWriter,
  comp: Located<typeof Compressor>,
  settings: Track["comp"],
  rateHz: number,
): void {
  const { on, threshold, ratio, knee, attack, release, makeup } = settings;
  const kneeLog2 = Math.max(knee / DB_PER_LOG2, MIN_KNEE_LOG2);
  const makeupLog2 = on ? makeup / DB_PER_LOG2 : 0;
  retune(writer, comp.detector, [
    [comp.detector.on, Number(on)],
    [comp.kneeStartLog2, threshold / DB_PER_LOG2 - kneeLog2 / 2],
    [comp.kneeLog2, kneeLog2],
    [comp.slope, on ? 1 - 1 / ratio : 0],
    [comp.makeupLog2, makeupLog2],
    [comp.attackSpeed, speedOf(on ? attack : SWITCH_OFF_MS, rateHz)],
    [comp.releaseSpeed, speedOf(on ? release : SWITCH_OFF_MS, rateHz)],
  ]);
  if (!writer.isLive) writer.force(comp.gainLog2, makeupLog2);
}
