/** The rings through which recordings leave the audio thread, and files reach it. Other threads work the far ends. */
import type { Located } from "../dsp/memory/layout.js";
import { Live, Player, RecordTap } from "../dsp/memory/records.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";
import type { Inputs } from "./ports.js";

/** A disk may stall for at least this long, and nothing is missed. */
const DISK_PATIENCE_SECONDS = { record: 4, play: 1 } as const;

/** A power of two, so that a count of frames may wrap. */
export const ringFrames = (seconds: number, rateHz: number): number => 2 ** Math.ceil(Math.log2(seconds * rateHz));

export class RecordRings {
  readonly capacityFrames: number;
  /** By input. */
  readonly addresses: number[] = [];
  readonly steps: ProgramStep[] = [];

  constructor(private readonly context: MixerContext) {
    this.capacityFrames = ringFrames(1.25 * DISK_PATIENCE_SECONDS.record, context.rateHz);
  }

  /** Gives a ring to each input that has none. */
  follow(inputs: Inputs): void {
    const { context, addresses, capacityFrames } = this;
    while (addresses.length < inputs.count) {
      const ring = context.arena.allocate(capacityFrames * 4);
      const source = inputs.chunkOf(addresses.push(ring));
      this.steps.push(step(RecordTap, context.arena.create(RecordTap, { source, ring, capacityFrames })));
    }
  }
}

export class PlayRings {
  readonly cells: Located<typeof Player>;
  readonly steps: ProgramStep[];
  /** By input. */
  readonly chunks: number[];
  private readonly live: Located<typeof Live>[];

  constructor(
    private readonly context: MixerContext,
    channels: number,
  ) {
    const { arena, rateHz } = context;
    const capacityFrames = ringFrames(1.25 * DISK_PATIENCE_SECONDS.play, rateHz);
    const rings = arena.allocate(channels * capacityFrames * 4);
    this.chunks = arena.chunks(channels);
    this.cells = arena.create(Player, { rings, capacityFrames, channels, outputs: this.chunks[0] });
    this.live = arena.createMany(Live, channels, this.cells.live);
    this.steps = [step(Player, this.cells)];
  }

  follow(inputs: Inputs): void {
    for (const [index, { source }] of this.live.entries()) this.context.writer.set(source, inputs.chunkOf(index + 1));
  }

  /** With `isSudden`, for before the first block, nothing fades. */
  steer(isPlaying: boolean, isLive: boolean, isSudden = false): void {
    const { isWanted, level, liveShare } = this.cells;
    const writer = isSudden ? this.context.directWriter : this.context.writer;
    writer.set(isWanted, Number(isPlaying));
    writer.glide(liveShare, Number(isLive));
    if (isSudden) writer.glide(level, Number(isPlaying));
  }

  /** Whether it has stopped reading, so that the rings may be filled anew. */
  get isAtRest(): boolean {
    const { isWanted, level } = this.cells;
    return [isWanted, level.target, level.value, level.remainingFrames].every(
      (cell) => this.context.heap.read(cell) === 0,
    );
  }
}
