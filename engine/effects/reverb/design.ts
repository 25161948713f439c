/** The delay times, gains and filters of the reverb's feedback delay network. */
import { msToFrames } from "../../params/units.js";

export const REVERB_LINES = 16;
const SHORTEST_MS = 23;
const LONGEST_MS = 149;

/** For each side, the delays of the all-pass filters that smear an attack before it enters the lines. */
export const DIFFUSER_MS = [
  [3.1, 4.9, 8.3, 13.7],
  [3.7, 5.6, 7.4, 12.1],
] as const;

/** One bit for each line whose input is inverted. The pattern matches no Hadamard row, so it excites all rows. */
export const INPUT_SIGNS = 0x7888;

const DAMPED_HZ = 5000;
/** At full damping, `DAMPED_HZ` rings for this share of the decay time. */
const DAMPED_DECAY_SHARE = 0.1;
/** A one-pole filter that cut more than this would also cut the midrange. */
const MIN_DAMPED_GAIN = 0.3;

function nextPrime(from: number): number {
  for (let divisor = 2; divisor * divisor <= from; divisor++) if (from % divisor === 0) return nextPrime(from + 1);
  return from;
}

/** A delay rounded up to a prime number of frames, so that no two lines' echoes keep coinciding. */
export const primeFrames = (ms: number, rateHz: number, minFrames: number): number =>
  nextPrime(Math.max(msToFrames(ms, rateHz), minFrames));

/** The delay of a line. The delays are evenly spaced on a logarithmic scale. */
export const lineMs = (index: number): number =>
  SHORTEST_MS * (LONGEST_MS / SHORTEST_MS) ** (index / (REVERB_LINES - 1));

/** The gain for one pass through a line that makes a sound fall by 60 dB in the decay time. */
export const passGain = (delayMs: number, decayMs: number): number => 10 ** ((-3 * delayMs) / decayMs);

/** The pole of the low-pass filter that shortens the decay of the treble. */
export function dampingPole(delayMs: number, decayMs: number, damping: number, rateHz: number): number {
  const trebleGain = passGain(delayMs, decayMs * DAMPED_DECAY_SHARE ** damping) / passGain(delayMs, decayMs);
  const power = Math.max(trebleGain, MIN_DAMPED_GAIN) ** 2;
  if (power > 1 - 1e-6) return 0;
  const half = (1 - power * Math.cos(2 * Math.PI * Math.min(DAMPED_HZ / rateHz, 0.4))) / (1 - power);
  return half - Math.sqrt(half * half - 1);
}

/** The rate of the LFO that rotates a pair of lines into each other and back. */
export const lfoHz = (pair: number): number => 0.37 * 1.17 ** pair;
