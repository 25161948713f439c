/** Finds where a hit begins, as a seismologist picks a first arrival: where the past stops predicting the signal. */
import { dot, energyOf, indexOfPeak, peakOf } from "./arrays.js";
import type { Framing } from "./framing.js";

export interface Onset {
  readonly frame: number;
  /** Whether the waveform first moves upwards. */
  readonly rises: boolean;
  /** The peak of the attack, divided by the RMS error of predicting the background before it. */
  readonly contrast: number;
}

interface Predictor {
  /** The weights of the samples before the predicted one, nearest first. */
  readonly weights: readonly number[];
  readonly errorPower: number;
}

const STEP_MS = 0.5;
/** A hit gets near its peak within this time. */
export const ATTACK_MS = 6;
const BACKGROUND_MS = 20;
/** The rise in power that counts as a hit: 12 dB. */
const MIN_RISE = 16;
/** The predictor looks back far enough to follow a ringing drum, and is trained on about ten times as much. */
const PREDICTOR_MS = 4;
const TRAINING_MS = 45;
/** Sound this far below the attack's peak is not its onset, but a converter's ringing or a rattle of the stand. */
const FLOORS = { fine: 0.01, coarse: 0.02 } as const;
/** Coarse also ignores the bleed of a note played on the same beat, but sometimes misses a weak first motion. */
export type Sensitivity = keyof typeof FLOORS;
/** A sample counts as part of the hit if its prediction error is more than about 1.6 times that of the background. */
const ERROR_THRESHOLD = Math.log(1 + 2.5);
const FIRST_MOTION_MS = 0.5;

/** For each step from `from` to `to`, the power of the sound just after it divided by the power before it. */
function risesOf(samples: Float32Array, from: number, to: number, framing: Framing): Float64Array {
  const step = framing.framesIn(STEP_MS);
  const [before, after] = [BACKGROUND_MS / STEP_MS, ATTACK_MS / STEP_MS];
  const count = Math.ceil((to - from) / step);
  const totals = new Float64Array(before + count + after + 1);
  for (let index = 1; index < totals.length; index++) {
    const start = Math.max(from + (index - 1 - before) * step, 0);
    totals[index] = (totals[index - 1] ?? 0) + energyOf(samples.subarray(start, start + step));
  }
  const mean = (start: number, steps: number): number => ((totals[start + steps] ?? 0) - (totals[start] ?? 0)) / steps;
  // The floor makes a rise out of digital silence finite, and greatest for the loudest hit.
  const attacks = new Float64Array(count).map((_, index) => mean(before + index, after));
  const floor = FLOORS.fine ** 2 * peakOf(attacks);
  return attacks.map((attack, index) => attack / (mean(index, before) + floor) || 0);
}

/** Roughly where the steepest rise between two frames is, if it is steep enough for a hit. */
export function steepestRise(samples: Float32Array, from: number, to: number, framing: Framing): number | undefined {
  const rises = risesOf(samples, from, to, framing);
  const index = indexOfPeak(rises);
  return (rises[index] ?? 0) >= MIN_RISE ? from + index * framing.framesIn(STEP_MS) : undefined;
}

/** Linear prediction, by Levinson's recursion. */
function predictorOf(background: Float32Array, orders: number, floorPower: number): Predictor {
  const { length } = background;
  const tapered = background.map((sample, frame) => sample * Math.SQRT2 * Math.sin((Math.PI * (frame + 0.5)) / length));
  const lags = Array.from({ length: orders + 1 }, (_, lag) => dot(tapered, tapered.subarray(lag)) / length);
  let weights: number[] = [];
  let errorPower = (lags[0] ?? 0) + floorPower;
  for (let order = 1; order <= orders; order++) {
    const explained = weights.reduce((sum, weight, index) => sum + weight * (lags[order - 1 - index] ?? 0), 0);
    const last = ((lags[order] ?? 0) - explained) / errorPower;
    weights = [...weights.map((weight, index, all) => weight - last * (all[order - 2 - index] ?? 0)), last];
    errorPower *= 1 - last * last;
  }
  return { weights, errorPower };
}

const predict = (samples: Float32Array, frame: number, weights: readonly number[]): number =>
  weights.reduce((sum, weight, index) => sum + weight * (samples[frame - 1 - index] ?? 0), 0);

/** The start of the hit, minus the predicted continuation of the background. */
function firstMotion(samples: Float32Array, onset: number, weights: readonly number[], frames: number): Float32Array {
  const expected = samples.slice(onset - weights.length, onset + frames);
  for (let frame = weights.length; frame < expected.length; frame++)
    expected[frame] = predict(expected, frame, weights);
  return expected.subarray(weights.length).map((sample, frame) => (samples[onset + frame] ?? 0) - sample);
}

export function onsetNear(samples: Float32Array, rise: number, sensitivity: Sensitivity, framing: Framing): Onset {
  const attackFrames = framing.framesIn(ATTACK_MS);
  const earliest = rise - attackFrames;
  const background = samples.subarray(Math.max(earliest - framing.framesIn(TRAINING_MS), 0), earliest);
  const peak = peakOf(samples, rise, rise + attackFrames);
  const floorPower = (FLOORS[sensitivity] * peak) ** 2;
  const { weights, errorPower } = predictorOf(background, framing.framesIn(PREDICTOR_MS), floorPower);

  // Walks back from inside the hit, for as long as badly predicted samples outweigh well predicted ones.
  const inside = rise + samples.subarray(rise).findIndex((sample) => Math.abs(sample) >= peak / 2);
  let frame = inside;
  for (let at = inside, score = 0, best = -Infinity; at >= earliest; at--) {
    score += Math.log(1 + ((samples[at] ?? 0) - predict(samples, at, weights)) ** 2 / errorPower) - ERROR_THRESHOLD;
    if (score > best) [best, frame] = [score, at];
  }
  const motion = firstMotion(samples, frame, weights, framing.framesIn(FIRST_MOTION_MS));
  const half = peakOf(motion) / 2;
  const rises = (motion.find((sample) => Math.abs(sample) >= half) ?? 0) > 0;
  return { frame, rises, contrast: peak / Math.sqrt(errorPower) };
}
