/** Takes a stream of several channels, and estimates the offset and polarity of each against a reference channel. */
import { dbToGain } from "../params/units.js";
import { UserError } from "../util/errors.js";
import { energyOf, peakOf } from "./arrays.js";
import { findHits, timeHit } from "./drum-hit.js";
import { type Estimate, Evidence } from "./evidence.js";
import { Framing } from "./framing.js";

export interface EstimatorOptions {
  readonly rateHz: number;
  readonly channels: number;
  /** The index of the reference channel, from 0. */
  readonly reference: number;
  readonly rangeMs: number;
  /** About how much recent sound the estimate is based on. By default, all of it. */
  readonly memorySeconds?: number;
  /** A window is ignored if the reference peaks below this level. */
  readonly gateDb?: number;
}

/** The fade at the ends of the stream. A cut in all channels at once would correlate at zero offset. */
const FADE_MS = 40;
/** Even the fade spreads sound into empty bands, up to this level relative to the strongest bin. */
const SPLATTER_DB = -50;
const SILENT_DB = -90;
/** The limit on channels times window length. The evidence takes about 230 bytes for each such sample. */
const MAX_WINDOW_SAMPLES = 2 ** 23;

function withoutSplatter(spectrum: Float64Array): Float64Array {
  const floor = dbToGain(SPLATTER_DB) * peakOf(spectrum);
  for (let at = 0; at < spectrum.length; at += 2)
    if (peakOf(spectrum, at, at + 2) < floor) spectrum.fill(0, at, at + 2);
  return spectrum;
}

export class Estimator {
  readonly framing: Framing;
  private readonly channels: { readonly window: Float32Array; readonly evidence: Evidence }[];
  private filledFrames = 0;
  private isFirstWindow = true;
  private isFinishing = false;
  private previous?: Float64Array;

  constructor(private readonly options: EstimatorOptions) {
    const framing = new Framing(options.rateHz, options.rangeMs);
    if (options.channels * framing.windowFrames > MAX_WINDOW_SAMPLES) {
      throw new UserError(
        `a range of ${options.rangeMs} ms on ${options.channels} channels needs more than the limit of 2 GB of memory. Narrow it, or align fewer at once.`,
      );
    }
    const memoryWindows = ((options.memorySeconds ?? Infinity) * options.rateHz) / framing.hopFrames;
    this.framing = framing;
    this.channels = Array.from({ length: options.channels }, () => ({
      window: new Float32Array(framing.windowFrames),
      evidence: new Evidence(framing, memoryWindows),
    }));
    this.restart();
  }

  /** Call after a gap in the stream. The evidence so far is kept. */
  restart(): void {
    for (const { window } of this.channels) window.fill(0);
    this.filledFrames = this.framing.windowFrames / 4;
    this.isFirstWindow = true;
  }

  addSamples(channels: readonly Float32Array[]): void {
    const { windowFrames } = this.framing;
    const length = channels[0]?.length ?? 0;
    for (let start = 0; start < length; ) {
      const count = Math.min(length - start, windowFrames - this.filledFrames);
      for (const [index, { window }] of this.channels.entries()) {
        window.set(channels[index]?.subarray(start, start + count) ?? [], this.filledFrames);
      }
      start += count;
      this.filledFrames += count;
      if (this.filledFrames === windowFrames) this.analyse();
    }
  }

  /** Analyses what is left at the end of a recording. */
  finish(): void {
    this.isFinishing = true;
    for (const { window } of this.channels) this.fade(window, this.filledFrames - 1, -1);
    while (this.filledFrames > this.framing.windowFrames / 4) this.analyse();
  }

  /** The number of windows analysed for a channel. It rises whenever there is new evidence. */
  windowCount(channel: number): number {
    return this.channels[channel]?.evidence.windows ?? 0;
  }

  estimate(channel: number): Estimate {
    return this.channels[channel]?.evidence.estimate() ?? { reading: "silence" };
  }

  private fade(window: Float32Array, edge: number, direction: 1 | -1): Float32Array {
    const frames = this.framing.framesIn(FADE_MS);
    for (let step = 0; step < frames; step++) {
      const frame = edge + direction * step;
      window[frame] = (window[frame] ?? 0) * Math.sin((Math.PI * step) / (2 * frames)) ** 2;
    }
    return window;
  }

  private analyse(): void {
    const { hopFrames } = this.framing;
    const reference = this.channels[this.options.reference]?.window;
    const isAudible = reference && peakOf(reference) > dbToGain(this.options.gateDb ?? SILENT_DB);
    this.previous = isAudible ? this.addEvidence(reference) : undefined;
    for (const { window } of this.channels) window.copyWithin(0, hopFrames).fill(0, hopFrames);
    this.filledFrames -= hopFrames;
    this.isFirstWindow = false;
  }

  /** Adds the current window to each channel's evidence. Returns the reference's spectrum. */
  private addEvidence(reference: Float32Array): Float64Array {
    const { framing, isFirstWindow } = this;
    const start = framing.windowFrames / 4;
    const spectrumOf = (window: Float32Array): Float64Array => {
      const spectrum = framing.spectrumOf(isFirstWindow ? this.fade(window.slice(), start, 1) : window);
      return isFirstWindow || this.isFinishing ? withoutSplatter(spectrum) : spectrum;
    };
    const spectrum = spectrumOf(reference);
    // The start of the stream does not count as a hit.
    const referenceHits = findHits(reference, framing).filter(({ fine }) => !isFirstWindow || fine.frame > start + 2);
    const energy = energyOf(reference.subarray(start, 3 * start));
    for (const { window, evidence } of this.channels) {
      if (window === reference || peakOf(window) <= dbToGain(SILENT_DB)) continue;
      const hits = referenceHits.map((hit) => timeHit(hit, reference, window, evidence.windows, framing));
      evidence.add({ reference: spectrum, channel: spectrumOf(window), previous: this.previous }, energy, hits);
    }
    return spectrum;
  }
}
