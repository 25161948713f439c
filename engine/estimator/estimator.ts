/** Listens to a group of channels, as a stream, and says how each lies against the reference. */

import { dbToGain } from "../params/units.js";
import { UserError } from "../util/errors.js";
import { energyOf, peakOf } from "./arrays.js";
import { Evidence, type Verdict } from "./evidence.js";
import { Framing } from "./framing.js";
import { strikesIn, timeHit } from "./hit.js";

export interface EstimatorOptions {
  readonly rateHz: number;
  readonly channels: number;
  /** From 0. */
  readonly reference: number;
  readonly rangeMs: number;
  /** About how much sound it remembers. By default, all. */
  readonly memorySeconds?: number;
  /** It does not listen while the reference peaks below this. */
  readonly gateDb?: number;
}

/** Sound that is cut off in all channels at once would correlate at no offset, so the cut is faded. */
const EDGE_MS = 40;
/** Even the fade spreads sound into empty bands, up to this level. */
const SPLATTER_DB = -50;
const SILENT_DB = -90;
/** The evidence takes about 230 bytes for each. */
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
  private earlier?: Float64Array;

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

  /** For a gap in the stream. The evidence is kept. */
  restart(): void {
    for (const { window } of this.channels) window.fill(0);
    this.filledFrames = this.framing.windowFrames / 4;
    this.isFirstWindow = true;
  }

  /** Takes the next frames of every channel. */
  hear(channels: readonly Float32Array[]): void {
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

  /** Goes up whenever there is more evidence on a channel. */
  windowsOf(channel: number): number {
    return this.channels[channel]?.evidence.windows ?? 0;
  }

  judge(channel: number): Verdict {
    return this.channels[channel]?.evidence.judge() ?? { reading: "silence" };
  }

  private fade(window: Float32Array, edge: number, direction: 1 | -1): Float32Array {
    const frames = this.framing.frames(EDGE_MS);
    for (let step = 0; step < frames; step++) {
      const frame = edge + direction * step;
      window[frame] = (window[frame] ?? 0) * Math.sin((Math.PI * step) / (2 * frames)) ** 2;
    }
    return window;
  }

  private analyse(): void {
    const { hopFrames } = this.framing;
    const reference = this.channels[this.options.reference]?.window;
    const isHeard = reference && peakOf(reference) > dbToGain(this.options.gateDb ?? SILENT_DB);
    this.earlier = isHeard ? this.gather(reference) : undefined;
    for (const { window } of this.channels) window.copyWithin(0, hopFrames).fill(0, hopFrames);
    this.filledFrames -= hopFrames;
    this.isFirstWindow = false;
  }

  /** Returns the reference's spectrum. */
  private gather(reference: Float32Array): Float64Array {
    const { framing, isFirstWindow } = this;
    const start = framing.windowFrames / 4;
    const spectrumOf = (window: Float32Array): Float64Array => {
      const spectrum = framing.spectrumOf(isFirstWindow ? this.fade(window.slice(), start, 1) : window);
      return isFirstWindow || this.isFinishing ? withoutSplatter(spectrum) : spectrum;
    };
    const spectrum = spectrumOf(reference);
    // The start of the stream is no hit.
    const strikes = strikesIn(reference, framing).filter(({ fine }) => !isFirstWindow || fine.frame > start + 2);
    const energy = energyOf(reference.subarray(start, 3 * start));
    for (const { window, evidence } of this.channels) {
      if (window === reference || peakOf(window) <= dbToGain(SILENT_DB)) continue;
      const hits = strikes.map((strike) => timeHit(strike, reference, window, evidence.windows, framing));
      evidence.add({ reference: spectrum, channel: spectrumOf(window), earlier: this.earlier }, energy, hits);
    }
    return spectrum;
  }
}
