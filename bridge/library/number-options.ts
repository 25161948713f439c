/** The numbers that both the command line and the library take: their ranges, and how they are read. */
import { LIMITS, parseQuantity, type Unit, UserError } from "../../engine/portable.js";

export interface NumberRange {
  readonly min: number;
  readonly max: number;
  readonly unit?: Unit;
  readonly allowsFractions?: boolean;
}

export const OFFLINE_BLOCK_FRAMES = 64;
export const RANGES = {
  blockFrames: { min: LIMITS.minBlockFrames, max: LIMITS.maxBlockFrames },
  rateHz: { min: LIMITS.minRateHz, max: LIMITS.maxRateHz, unit: "Hz" },
  tailSeconds: { min: 0, max: 86_400, unit: "s", allowsFractions: true },
} as const satisfies Record<string, NumberRange>;

export function parseInRange(text: string, { min, max, unit = "", allowsFractions }: NumberRange): number {
  const value = parseQuantity(text, unit);
  if (value >= min && value <= max && (allowsFractions || Number.isInteger(value))) return value;
  throw new UserError(`It must be a ${allowsFractions ? "" : "whole "}number from ${min} to ${max}.`);
}
