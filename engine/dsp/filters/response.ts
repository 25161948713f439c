/** Filter settings for the kernel in filters.as.ts. They give the responses of the Audio EQ Cookbook. */
import type { BAND } from "../../params/common.js";
import type { Settings } from "../../params/parameter.js";
import type { SvfResponse } from "../memory/records.js";

export type FilterResponse = Record<keyof typeof SvfResponse.fields, number>;
export type Band = Settings<typeof BAND>;

const FLAT = { dry: 1, band: 0, low: 0 } as const;
export const NO_FILTER: FilterResponse = { tuning: 1, damping: 1, ...FLAT };

function shapeOf({ type, gain, q }: Band, tuning: number): FilterResponse {
  const a = 10 ** (gain / 40);
  const damping = 1 / q;
  switch (type) {
    case "bell":
      return { tuning, damping: damping / a, dry: 1, band: a * a - 1, low: 0 };
    case "low-shelf":
      return { tuning: tuning / Math.sqrt(a), damping, dry: 1, band: a - 1, low: a * a - 1 };
    case "high-shelf":
      return { tuning: tuning * Math.sqrt(a), damping, dry: a * a, band: (1 - a) * a, low: 1 - a * a };
    case "low-cut":
      return { tuning, damping, dry: 1, band: -1, low: -1 };
    case "high-cut":
      return { tuning, damping, dry: 0, band: 0, low: 1 };
    case "notch":
      return { tuning, damping, dry: 1, band: -1, low: 0 };
  }
}

/** A band that is off keeps its tuning, so that switching it is a plain crossfade. */
export function bandResponse(band: Band, rateHz: number): FilterResponse {
  const shape = shapeOf(band, Math.tan(Math.PI * Math.min(band.freq / rateHz, 0.499)));
  return band.on ? shape : { ...shape, ...FLAT };
}

/** A two-pole Butterworth high-pass or low-pass. */
export const cutResponse = (type: "low-cut" | "high-cut", freq: number, on: boolean, rateHz: number): FilterResponse =>
  bandResponse({ on, type, freq, gain: 0, q: Math.SQRT1_2 }, rateHz);

/** The filter's gain at one frequency, which is given as `warped` = tan(π·frequency/rate). */
export function magnitudeAt({ tuning, damping, dry, band, low }: FilterResponse, warped: number): number {
  const w = warped / tuning;
  const real = 1 - w * w;
  const imaginary = damping * w;
  return Math.sqrt(((dry * real + low) ** 2 + ((dry + band) * imaginary) ** 2) / (real ** 2 + imaginary ** 2));
}
