/** One strip of the desk, on its own: before links, sends and outputs join it to others. */

import { MAIN } from "../../show/schema/declarations.js";
import type { Track } from "../../show/schema/show.js";
import { DCAS, isBeforeMains, isInput, KEY_SOURCES, MUTE_GROUPS, type Position } from "../file/channel-map.js";
import { delayMsOf, type Line } from "../file/line.js";
import type { Scene } from "../file/scene.js";
import { INVERTER, type TrackDraft } from "./draft.js";
import { compressorOf, gateOf } from "./dynamics.js";
import { bandsOf, isShaping, lowCutOf } from "./filters.js";
import type { Sockets } from "./input-patch.js";
import type { Lose } from "./losses.js";
import { type DeskSend, sendsOf } from "./sends.js";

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
type Sound = Pick<TrackDraft, "trim" | "polarity" | "delay" | "hpf" | "gate" | "eq" | "comp" | "inserts">;

export interface Strip {
  readonly position: Position;
  readonly label: Label;
  readonly input: readonly number[];
  readonly sound: Sound;
  readonly isCompBeforeEq: boolean;
  readonly faderDb: number;
  readonly isMuted: boolean;
  readonly pan: number;
  readonly sends: readonly DeskSend[];
  readonly dcas: readonly number[];
  readonly muteGroups: readonly number[];
  /** Kept back until it is known which track they concern. */
  readonly losses: readonly Parameters<Lose>[];
}

export function labelOf(config: Line, lose: Lose): Label {
  const code = config.choice(2, COLOR_CODES);
  if (code.endsWith("i")) lose("Inverted colours are plain");
  return { name: config.text(0) || undefined, color: COLORS[code.replace("i", "") as keyof typeof COLORS] };
}

/** What comes before the equaliser. */
function frontOf(scene: Scene, position: Position, lose: Lose): Sound {
  const { kind, path } = position;
  if (kind === "mtx" && scene.optional(`${path}/preamp`)?.isOn(0)) return { inserts: [INVERTER] };
  if (kind !== "ch" && kind !== "aux") return {};
  const preamp = scene.line(`${path}/preamp`);
  const gain = { trim: preamp.number(0, [-18, 18]), polarity: preamp.isOn(1) };
  if (kind === "aux") return gain;
  const delay = delayMsOf(scene.line(`${path}/delay`));
  return { ...gain, delay, hpf: lowCutOf(preamp, lose), ...gateOf(scene, position, lose) };
}

function checkExtras(scene: Scene, { path }: Position, lose: Lose): void {
  const insert = scene.optional(`${path}/insert`);
  const device = insert?.isOn(0) && insert.read(2, "an effect or aux", (word) => /^\w+$/.exec(word)?.[0]);
  if (device && device !== "OFF") lose("Inserts are left out, so what they limited or cut is louder", device);
  const automix = scene.optional(`${path}/automix`)?.choice(0, ["OFF", "X", "Y"]) ?? "OFF";
  if (automix !== "OFF") lose("Automix is left out, so open microphones add up louder");
}

export function readStrip(scene: Scene, sockets: Sockets, position: Position): Strip {
  const { kind, path } = position;
  const losses: Parameters<Lose>[] = [];
  const lose: Lose = (...loss) => void losses.push(loss);
  const config = scene.line(`${path}/config`);
  const mix = scene.line(`${path}/mix`);
  // Early firmware has no groups on matrices and mains.
  const groups = isBeforeMains(position) ? scene.line(`${path}/grp`) : scene.optional(`${path}/grp`);
  const front = frontOf(scene, position, lose);
  const eq = bandsOf(scene, position, lose);
  const { comp, isBeforeEq = false } = isInput(position) && kind !== "ch" ? {} : compressorOf(scene, position, lose);
  if (comp?.on && isBeforeEq && eq.some((band) => band.on !== false && isShaping(band))) {
    lose("Compressors that came before the EQ come after it");
  }
  checkExtras(scene, position, lose);
  const pan = isBeforeMains(position) ? mix.pan(3) : kind === MAIN ? mix.pan(2) : 0;
  return {
    position,
    label: labelOf(config, lose),
    input: kind === "ch" || kind === "aux" ? sockets.inputOf(config.whole(3, KEY_SOURCES.length), lose) : [],
    sound: { ...front, eq, comp },
    isCompBeforeEq: isBeforeEq,
    faderDb: mix.levelDb(1),
    isMuted: !mix.isOn(0),
    pan,
    sends: sendsOf(scene, position, pan),
    dcas: groups?.groups(0, DCAS) ?? [],
    muteGroups: groups?.groups(1, MUTE_GROUPS) ?? [],
    losses,
  };
}
