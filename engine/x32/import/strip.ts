/** Reads one strip of the desk by itself, before stereo links, sends and outputs join it to others. */
import { MAIN } from "../../show/schema/declarations.js";
import type { Track } from "../../show/schema/show.js";
import { DCAS, isInput, isInputOrBus, KEY_SOURCES, MUTE_GROUPS, type Position } from "../file/channel-map.js";
import { type Line, readDelayMs } from "../file/line.js";
import type { Scene } from "../file/scene.js";
import { INVERTER, type TrackDraft } from "./draft.js";
import { readCompressor, readGate } from "./dynamics.js";
import { isShaping, readBands, readLowCut } from "./filters.js";
import type { InputPatch } from "./input-patch.js";
import type { Warn } from "./losses.js";
import { type DeskSend, readSends } from "./sends.js";

const COLORS = {
  OFF: undefined,
  RD: "red",
  GN: "green",
  YE: "yellow",
  BL: "blue",
  MG: "magenta",
  CY: "cyan",
  WH: "white",
} as const satisfies Record<string, Track["color"]>;

const COLOR_CODES = Object.keys(COLORS).flatMap((code) => [code, `${code}i`]);

export type Label = Pick<TrackDraft, "name" | "color">;
type Processing = Pick<TrackDraft, "trim" | "polarity" | "delay" | "hpf" | "gate" | "eq" | "comp" | "inserts">;

export interface Strip {
  readonly position: Position;
  readonly label: Label;
  readonly input: readonly number[];
  readonly processing: Processing;
  readonly isCompBeforeEq: boolean;
  readonly faderDb: number;
  readonly isMuted: boolean;
  readonly pan: number;
  readonly sends: readonly DeskSend[];
  readonly dcas: readonly number[];
  readonly muteGroups: readonly number[];
  /** The strip's losses, held until its track is known. */
  readonly losses: readonly Parameters<Warn>[];
}

export function readLabel(config: Line, warn: Warn): Label {
  const code = config.choice(2, COLOR_CODES);
  if (code.endsWith("i")) warn("Inverted colours are plain");
  return { name: config.text(0) || undefined, color: COLORS[code.replace("i", "") as keyof typeof COLORS] };
}

/** Reads what comes before the EQ: trim, polarity, delay, low cut and gate. */
function readInputStage(scene: Scene, position: Position, warn: Warn): Processing {
  const { kind, path } = position;
  if (kind === "mtx" && scene.optional(`${path}/preamp`)?.isOn(0)) return { inserts: [INVERTER] };
  if (kind !== "ch" && kind !== "aux") return {};
  const preamp = scene.line(`${path}/preamp`);
  const gain = { trim: preamp.number(0, [-18, 18]), polarity: preamp.isOn(1) };
  if (kind === "aux") return gain;
  const delay = readDelayMs(scene.line(`${path}/delay`));
  return { ...gain, delay, hpf: readLowCut(preamp, warn), ...readGate(scene, position, warn) };
}

function checkInsertAndAutomix(scene: Scene, { path }: Position, warn: Warn): void {
  const insert = scene.optional(`${path}/insert`);
  const device = insert?.isOn(0) && insert.read(2, "an effect or aux", (word) => /^\w+$/.exec(word)?.[0]);
  if (device && device !== "OFF") warn("Inserts are left out, so what they limited or cut is louder", device);
  const automix = scene.optional(`${path}/automix`)?.choice(0, ["OFF", "X", "Y"]) ?? "OFF";
  if (automix !== "OFF") warn("Automix is left out, so open microphones add up louder");
}

export function readStrip(scene: Scene, inputPatch: InputPatch, position: Position): Strip {
  const { kind, path } = position;
  const losses: Parameters<Warn>[] = [];
  const warn: Warn = (...loss) => void losses.push(loss);
  const config = scene.line(`${path}/config`);
  const mix = scene.line(`${path}/mix`);
  // Early firmware has no groups on matrices and mains.
  const groups = isInputOrBus(position) ? scene.line(`${path}/grp`) : scene.optional(`${path}/grp`);
  const inputStage = readInputStage(scene, position, warn);
  const eq = readBands(scene, position, warn);
  const { comp, isBeforeEq = false } = isInput(position) && kind !== "ch" ? {} : readCompressor(scene, position, warn);
  if (comp?.on && isBeforeEq && eq.some((band) => band.on !== false && isShaping(band))) {
    warn("Compressors that came before the EQ come after it");
  }
  checkInsertAndAutomix(scene, position, warn);
  const pan = isInputOrBus(position) ? mix.pan(3) : kind === MAIN ? mix.pan(2) : 0;
  return {
    position,
    label: readLabel(config, warn),
    input: kind === "ch" || kind === "aux" ? inputPatch.inputOf(config.integer(3, KEY_SOURCES.length), warn) : [],
    processing: { ...inputStage, eq, comp },
    isCompBeforeEq: isBeforeEq,
    faderDb: mix.levelDb(1),
    isMuted: !mix.isOn(0),
    pan,
    sends: readSends(scene, position, pan),
    dcas: groups?.groups(0, DCAS) ?? [],
    muteGroups: groups?.groups(1, MUTE_GROUPS) ?? [],
    losses,
  };
}
