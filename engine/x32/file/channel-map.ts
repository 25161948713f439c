/** What an X32 or M32 is made of, and how its scenes number the parts. */
import { MAIN } from "../../show/schema/declarations.js";
import { upTo } from "./line.js";

export const DCAS = 8;
export const MUTE_GROUPS = 6;
export const MONO = "mono";

export type Kind = "ch" | "aux" | "fxrtn" | "bus" | "mtx" | typeof MONO | typeof MAIN;

/** One fader of the desk. */
export interface Position {
  readonly kind: Kind;
  readonly number: number;
  readonly id: string;
  readonly path: string;
}

export const twoDigits = (number: number): string => String(number).padStart(2, "0");

const row = (kind: Kind, folder: string, count: number): Position[] =>
  upTo(count).map((number) => ({ kind, number, id: kind + number, path: `/${folder}/${twoDigits(number)}` }));

const INPUTS = [...row("ch", "ch", 32), ...row("aux", "auxin", 8), ...row("fxrtn", "fxrtn", 8)];
export const BUSES = row("bus", "bus", 16);
export const MATRICES = row("mtx", "mtx", 6);
const MONO_MIX: Position = { kind: MONO, number: 1, id: MONO, path: "/main/m" };
const MAIN_MIX: Position = { kind: MAIN, number: 1, id: MAIN, path: "/main/st" };

/** In the order of the show's tracks. */
export const POSITIONS = [...INPUTS, ...BUSES, ...MATRICES, MONO_MIX, MAIN_MIX];

/** What a key source names, counting from 1. A channel's source has the same range. */
export const KEY_SOURCES = [...INPUTS, ...BUSES];

/** What an output's source names, counting from 1. The main mix is there as left and as right. */
export const OUTPUT_SOURCES = [MAIN_MIX, MAIN_MIX, MONO_MIX, ...BUSES, ...MATRICES, ...INPUTS];

/** The line that says which pairs are linked. */
export const LINK_PATHS: Readonly<Partial<Record<Kind, string>>> = {
  ch: "/config/chlink",
  aux: "/config/auxlink",
  fxrtn: "/config/fxlink",
  bus: "/config/buslink",
  mtx: "/config/mtxlink",
};

export const isInput = (position: Position): boolean => INPUTS.includes(position);

/** Whether it has sends to the main mixes, and a key for its dynamics. */
export const isBeforeMains = (position: Position): boolean => KEY_SOURCES.includes(position);
