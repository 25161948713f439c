/** Connections between buffers, and the sums that they end in. */
import type { Located } from "../dsp/layout.js";
import { Feed, type Ramp, Sum } from "../dsp/records.js";
import { equalPower } from "../show/units.js";
import { Delay } from "./delay.js";
import { type ProgramStep, type Rig, step } from "./rig.js";

/** One channel of a link, on its way into a sum. */
export type Strand = (feed: Located<typeof Feed>) => void;

/** The gain of each strand of a link: left then right, or just one from mono into mono. */
export function panGains(fromWidth: number, toWidth: number, pan: number): number[] {
  if (toWidth === 1) return fromWidth === 1 ? [1] : [0.5, 0.5];
  if (fromWidth === 2) return [Math.min(1, 1 - pan), Math.min(1, 1 + pan)];
  return equalPower(pan);
}

/** An input, send, key or output: mono or stereo at either end, with a gain and then a compensating delay. */
export class Link {
  private readonly strands: { index: number; gain: Located<typeof Ramp>; delay: Delay }[] = [];

  constructor(
    private readonly rig: Rig,
    private readonly sources: readonly number[],
    private readonly toWidth: number,
    private readonly gains: () => readonly number[],
  ) {}

  get steps(): ProgramStep[] {
    return this.strands.flatMap(({ delay }) => delay.steps);
  }

  /** The strands that end on one side of the destination. */
  strandsInto(side: number): Strand[] {
    const indices = this.toWidth === 1 ? [...this.sources.keys()] : [side];
    return indices.map((index) => (feed) => {
      const source = this.sources[index] ?? this.sources[0] ?? this.rig.silence;
      this.strands.push({ index, gain: feed.gain, delay: new Delay(this.rig, source, feed.source, feed) });
    });
  }

  setDelay(frames: number): void {
    for (const { delay } of this.strands) delay.set(frames);
  }

  refresh(): void {
    const gains = this.gains();
    for (const { index, gain } of this.strands) this.rig.patch.glideGain(gain, gains[index] ?? 0);
  }
}

export function sumOf({ builder }: Rig, strands: readonly Strand[], output: number): ProgramStep {
  const sum = builder.create(Sum, { count: strands.length, output });
  for (const [index, feed] of builder.createMany(Feed, strands.length, sum.feeds).entries()) strands[index]?.(feed);
  return step(Sum, sum);
}
