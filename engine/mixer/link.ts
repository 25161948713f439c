/** Connections between buffers, and the sums that they end in. */
import { type Located, locate } from "../dsp/layout.js";
import { Feed, type Ramp, Sum } from "../dsp/records.js";
import { Delay } from "./delay.js";
import { type ProgramStep, type Rig, step } from "./rig.js";

/** One channel of a link, on its way into a sum. */
export type Strand = (feed: Located<typeof Feed>) => void;

/** The gain of each strand of a link: left then right, or just one from mono into mono. */
export function panGains(fromWidth: number, toWidth: number, pan: number): number[] {
  if (toWidth === 1) return fromWidth === 1 ? [1] : [0.5, 0.5];
  if (fromWidth === 2) return [Math.min(1, 1 - pan), Math.min(1, 1 + pan)];
  return [Math.sin(((1 - pan) * Math.PI) / 4), Math.sin(((1 + pan) * Math.PI) / 4)];
}

/** An input, send, key or output: mono or stereo at either end, with a gain and a compensating delay. */
export class Link {
  private readonly delays: Delay[];
  private readonly ramps: Located<typeof Ramp>[] = [];

  constructor(
    private readonly rig: Rig,
    sources: readonly number[],
    private readonly toWidth: number,
    private readonly gains: () => readonly number[],
  ) {
    this.delays = sources.map((source) => new Delay(rig, source));
  }

  get steps(): ProgramStep[] {
    return this.delays.flatMap((delay) => delay.steps);
  }

  /** The strands that end on one side of the destination. */
  strandsInto(side: number): Strand[] {
    const indices = this.toWidth === 1 ? [...this.delays.keys()] : [side];
    return indices.map((index) => (feed) => {
      (this.delays[index] ?? this.delays[0])?.addReader(feed.source);
      this.ramps[index] = feed.gain;
    });
  }

  setDelay(frames: number): void {
    for (const delay of this.delays) delay.set(frames);
  }

  refresh(): void {
    const gains = this.gains();
    // Adding zero turns -0 into 0, which the kernel skips.
    for (const [index, ramp] of this.ramps.entries()) if (ramp) this.rig.patch.glide(ramp, (gains[index] ?? 0) + 0);
  }
}

export function sumOf({ builder }: Rig, strands: readonly Strand[], output: number): ProgramStep {
  const feeds = builder.allocate(strands.length * Feed.bytes);
  for (const [index, connect] of strands.entries()) connect(locate(Feed, feeds + index * Feed.bytes));
  return step(Sum, builder.create(Sum, { feeds, count: strands.length, output }));
}
