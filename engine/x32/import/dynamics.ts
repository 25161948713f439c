/** Reads a strip's gate and compressor. A section that is off is kept only if its threshold has been set. */
import { dbToGain, gainToDb } from "../../params/units.js";
import { SECTIONS } from "../../sections/index.js";
import type { Track } from "../../show/schema/show.js";
import { isInputOrBus, KEY_SOURCES, type Position } from "../file/channel-map.js";
import type { Line } from "../file/line.js";
import type { Scene } from "../file/scene.js";
import type { TrackDraft } from "./draft.js";
import type { Warn } from "./losses.js";

const OPEN_GATE_DB = -80;
/** An estimate: the desk's knee is a number from 0 to 5, and its width in dB is not published. */
const KNEE_STEP_DB = 2;

/** Each `key` here is the id of a `Position`, until `connectKeys` resolves it to a track. */
type Dynamics = Pick<TrackDraft, "gate" | "comp" | "inserts">;

function readTimes(line: Line, first: number): Pick<Track["gate"], "attack" | "hold" | "release"> {
  return {
    attack: line.number(first, [0, 120]),
    hold: line.number(first + 1, [0, 2000]),
    release: line.number(first + 2, [5, 4000]),
  };
}

function readKey(line: Line, index: number): { key?: string } {
  const source = KEY_SOURCES[line.integer(index, KEY_SOURCES.length) - 1];
  return source ? { key: source.id } : {};
}

function checkKeyFilter(scene: Scene, line: Line, warn: Warn): void {
  if (scene.line(`${line.path}/filter`).isOn(0) && line.isOn(0)) warn("Key filters are left out");
}

export function readGate(scene: Scene, { path }: Position, warn: Warn): Dynamics {
  const line = scene.line(`${path}/gate`);
  const on = line.isOn(0);
  const mode = line.choice(1, ["EXP2", "EXP3", "EXP4", "GATE", "DUCK"]);
  const threshold = line.number(2, [OPEN_GATE_DB, 0]);
  const range = line.number(3, [3, 60]);
  const { attack, hold, release } = readTimes(line, 4);
  const key = readKey(line, 7);
  checkKeyFilter(scene, line, warn);
  if (mode !== "DUCK") {
    if (on && mode !== "GATE") warn("Expanders in the gate section are gates, which close harder");
    return on || threshold > OPEN_GATE_DB ? { gate: { on, threshold, range, attack, hold, release, ...key } } : {};
  }
  if (!on) return {};
  warn("Duckers are compressor inserts, which reach the range only on a full-scale key");
  const { max } = SECTIONS.comp.parameters.item.ratio;
  const ratio = range < -threshold ? Math.min(threshold / (threshold + range), max) : max;
  return { inserts: [{ type: "comp", id: "duck", threshold, ratio, knee: 0, attack, release, ...key }] };
}

export function readCompressor(scene: Scene, position: Position, warn: Warn): Dynamics & { isBeforeEq?: boolean } {
  const line = scene.line(`${position.path}/dyn`);
  const isExpander = line.choice(1, ["COMP", "EXP"]) === "EXP";
  const isRms = line.choice(2, ["PEAK", "RMS"]) === "RMS";
  const isLinear = line.choice(3, ["LIN", "LOG"]) === "LIN";
  const threshold = line.number(4, [-60, 0]);
  const ratio = line.number(5, [1.1, 100]);
  const knee = line.number(6, [0, 5]) * KNEE_STEP_DB;
  const wetMakeupDb = line.number(7, [0, 24]);
  const { attack, release } = readTimes(line, 8);
  const isBeforeEq = line.choice(11, ["PRE", "POST"]) === "PRE";
  const key = isInputOrBus(position) ? readKey(line, 12) : {};
  const mixIndex = isInputOrBus(position) ? 13 : 12;
  const mix = line.number(mixIndex, [0, 100]) / 100;
  const isAuto = line.words.length > mixIndex + 1 && line.isOn(mixIndex + 1);
  const on = line.isOn(0) && mix > 0;
  checkKeyFilter(scene, line, warn);
  if (on && isExpander) warn("Expanders in the compressor section are left out, so quiet sounds are louder");
  if (isExpander || (!on && threshold === 0)) return {};
  if (on) {
    warn(`Compressors have no hold, and each step of the knee is taken as ${KNEE_STEP_DB} dB`);
    if (isRms) warn("RMS compressors follow peaks, and so compress more");
    if (isLinear || isAuto) warn("Compressors have no linear envelope or automatic times");
    if (mix < 1) warn("Parallel compressors are fully wet, with the same gain below the threshold");
  }
  const makeup = gainToDb(1 - mix + mix * dbToGain(wetMakeupDb));
  return { comp: { on, threshold, ratio, knee, attack, release, makeup, ...key }, isBeforeEq };
}
