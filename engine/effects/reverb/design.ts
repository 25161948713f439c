/** The figures of the reverb's network. */
import { msToFrames } from "../../params/units.js";

export const REVERB_LINES = 16;
const SHORTEST_MS = 23;
const LONGEST_MS = 149;

/** For each side, all-pass filters that smear an attack before it enters the lines. */
export const DIFFUSER_MS = [
  [3.1, 4.9, 8.3, 13.7],
  [3.7, 5.6, 7.4, 12.1],
] as const;

/** A bit for each line that takes its input inverted. It is like no row of the transform, so it reaches them all. */
export const INPUT_SIGNS = 0x7888;

const DAMPED_HZ = 5000;
/** At full damping, that frequency rings for this share of the decay time. */
const DULLEST_SHARE = 0.1;
/** A one-pole filter that cut more than this would take the middle with it. */
const LEAST_DAMPED_GAIN = 0.3;

function nextPrime(from: number): number {
  for (let divisor = 2; divisor * divisor <= from; divisor++) if (from % divisor === 0) return nextPrime(from + 1);
  return from;
}

/** Prime, so that no two lines' echoes keep falling together. */
export const primeFrames = (ms: number, rateHz: number, leastFrames: number): number =>
  nextPrime(Math.max(msToFrames(ms, rateHz), leastFrames));

/** Evenly spread by ratio. */
export const lineMs = (index: number): number =>
  SHORTEST_MS * (LONGEST_MS / SHORTEST_MS) ** (index / (REVERB_LINES - 1));

/** The gain of one trip that makes a sound fall by 60 dB in the decay time. */
export const tripGain = (tripMs: number, decayMs: number): number => 10 ** ((-3 * tripMs) / decayMs);

/** The pole of the low-pass filter that shortens the decay of the treble. */
export function dampingPole(tripMs: number, decayMs: number, damping: number, rateHz: number): number {
  const trebleGain = tripGain(tripMs, decayMs * DULLEST_SHARE ** damping) / tripGain(tripMs, decayMs);
  const power = Math.max(trebleGain, LEAST_DAMPED_GAIN) ** 2;
  if (power > 1 - 1e-6) return 0;
  const half = (1 - power * Math.cos(2 * Math.PI * Math.min(DAMPED_HZ / rateHz, 0.4))) / (1 - power);
  return half - Math.sqrt(half * half - 1);
}

/** How often each pair of lines turns into one another and back. */
export const swayHz = (pair: number): number => 0.37 * 1.17 ** pair;
