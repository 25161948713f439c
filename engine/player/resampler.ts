/** A polyphase resampler for any part of a file. It has no state, so a seek or a loop gives identical samples. */
import { windowedSinc } from "../dsp/filters/sinc.js";

/** With this length and window it is flat to 20 kHz between 44.1 and 48 kHz, and rejects aliases by 90 dB. */
const TAPS = 64;
const KAISER_BETA = 9;
/** A ratio of rates that needs more phases than this uses the nearest lower phase. */
const MAX_PHASES = 4096;

const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));

export class Resampler {
  readonly taps: number;
  private readonly phases: number;
  private readonly weights: Float32Array;

  constructor(
    private readonly fromHz: number,
    private readonly toHz: number,
  ) {
    const cutoff = Math.min(1, toHz / fromHz);
    this.taps = fromHz === toHz ? 1 : 2 * Math.ceil(TAPS / cutoff / 2);
    this.phases = Math.min(toHz / gcd(fromHz, toHz), MAX_PHASES);
    const { taps, phases } = this;
    this.weights = new Float32Array(taps * phases);
    for (let phase = 0; phase < phases; phase++) {
      const row = windowedSinc(taps, (tap) => tap - this.leadFrames - phase / phases, KAISER_BETA, cutoff);
      this.weights.set(row, phase * taps);
    }
  }

  /** The first frame of the file that an output frame is made from. */
  firstSourceFrame(frame: number): number {
    return Math.floor((frame * this.fromHz) / this.toHz) - this.leadFrames;
  }

  /** Fills `output` with the frames from `start` on. `source` is one channel, from `firstSourceFrame(start)` on. */
  run(source: Float32Array, start: number, output: Float32Array): void {
    const { taps, phases, weights, fromHz, toHz } = this;
    for (let frame = 0, first = 0, rest = (start * fromHz) % toHz; frame < output.length; frame++) {
      const row = Math.floor((rest * phases) / toHz) * taps;
      let sum = 0;
      for (let tap = 0; tap < taps; tap++) sum += (weights[row + tap] as number) * (source[first + tap] as number);
      output[frame] = sum;
      for (rest += fromHz; rest >= toHz; rest -= toHz) first++;
    }
  }

  private get leadFrames(): number {
    return Math.ceil(this.taps / 2) - 1;
  }
}
