/** A strip's low cut and equaliser. */

import { BAND } from "../../params/common.js";
import { LIMITS } from "../../params/limits.js";
import { clamp } from "../../params/value.js";
import type { Track } from "../../show/schema/show.js";
import { isBeforeMains, isInput, type Position } from "../file/channel-map.js";
import { type Line, upTo } from "../file/line.js";
import type { Scene } from "../file/scene.js";
import type { Band } from "./draft.js";
import type { Lose } from "./losses.js";

const LOWEST_HZ = 20;
const INPUT_BANDS = 4;

const SHAPES = {
  LCut: "low-cut",
  LShv: "low-shelf",
  PEQ: "bell",
  VEQ: "bell",
  HShv: "high-shelf",
  HCut: "high-cut",
} as const;

/** A two-pole section. A Bessel filter's sections lie `spread` times into the stop band, for -3 dB at the corner. */
type FilterStage = readonly [q: number, spread?: number];

const LR12: FilterStage[] = [[0.5]];
const BU24: FilterStage[] = [[0.5412], [1.3066]];
/** Odd orders need a single pole, which no band has. */
const ODD_CROSSOVERS = { BU6: LR12, BU18: BU24 };
const CROSSOVERS = {
  ...ODD_CROSSOVERS,
  BU12: [[Math.SQRT1_2]],
  BS12: [[0.5774, 1.272]],
  LR12,
  BU24,
  BS24: [
    [0.5219, 1.4302],
    [0.8055, 1.6034],
  ],
  LR24: [[Math.SQRT1_2], [Math.SQRT1_2]],
} satisfies Record<string, FilterStage[]>;

/** One that is off is kept only if it has been set. */
export function lowCutOf(preamp: Line, lose: Lose): Track["hpf"] | undefined {
  const on = preamp.isOn(2);
  const slope = preamp.choice(3, ["12", "18", "24"]);
  const freq = preamp.number(4, [LOWEST_HZ, 400]);
  if (on && slope === "18") lose("Low cuts of 18 dB/oct are 24 dB/oct");
  return on || freq > LOWEST_HZ ? { on, freq, slope: slope === "12" ? 12 : 24 } : undefined;
}

const frequencyHzOf = (line: Line): number => line.number(1, [LOWEST_HZ, 20_000]);

export const isShaping = ({ gain }: Band): boolean => gain !== 0;

/** The desk stores a Q for every band, but uses it only for bells. */
function bandOf(line: Line, lose: Lose): Band {
  const shape = line.keyOf(0, SHAPES);
  const type = SHAPES[shape];
  const [freq, gain, q] = [frequencyHzOf(line), line.number(2, [-15, 15]), line.number(3, [0.3, 10])];
  if (shape === "VEQ" && gain !== 0) lose("Vintage (VEQ) bands are plain bells");
  if (type === "bell") return { type, freq, gain, q };
  return type.endsWith("shelf") ? { type, freq, gain } : { type, freq };
}

function crossoverOf(line: Line, type: "low-cut" | "high-cut", lose: Lose): Band[] {
  const shape = line.keyOf(0, CROSSOVERS);
  if (shape in ODD_CROSSOVERS) lose("Crossovers of 6 and 18 dB/oct are 12 and 24 dB/oct");
  return CROSSOVERS[shape].map(([q, spread = 1]: FilterStage) => {
    const freq = frequencyHzOf(line) * (type === "low-cut" ? 1 / spread : spread);
    return { type, freq: clamp(freq, BAND.freq.min, BAND.freq.max), q };
  });
}

/** Bands keep their numbers. A crossover, in the first or last band, takes its neighbour's place too. */
export function bandsOf(scene: Scene, position: Position, loseIfOn: Lose): Band[] {
  const on = scene.line(`${position.path}/eq`).isOn(0);
  const lose: Lose = on ? loseIfOn : () => {};
  const count = isInput(position) ? INPUT_BANDS : LIMITS.bands;
  const lineOf = (band: number): Line => scene.line(`${position.path}/eq/${band}`);
  const pairAt = (outer: number, inner: number, type: "low-cut" | "high-cut"): Band[] => {
    const neighbour = lineOf(inner);
    if (isBeforeMains(position) || !Object.hasOwn(CROSSOVERS, lineOf(outer).words[0] ?? "")) {
      return [bandOf(lineOf(outer), lose), bandOf(neighbour, lose)];
    }
    const unused = bandOf(neighbour, () => {});
    if (isShaping(unused)) lose("The band beside a crossover is not used", `band ${inner}`);
    return [...crossoverOf(lineOf(outer), type, lose), { ...unused, on: false }].slice(0, 2);
  };
  const bands = [
    ...pairAt(1, 2, "low-cut"),
    ...upTo(count)
      .slice(2, -2)
      .map((band) => bandOf(lineOf(band), lose)),
    ...pairAt(count, count - 1, "high-cut").reverse(),
  ];
  if (on) return bands;
  return bands.some(isShaping) ? bands.map((band) => ({ ...band, on })) : [];
}
