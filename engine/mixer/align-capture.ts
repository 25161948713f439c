/** Copies the input of each track of an alignment group, before its correction, off the audio thread. */
import { Arena } from "../dsp/memory/arena.js";
import type { Located } from "../dsp/memory/layout.js";
import { Capture, CHUNK_BYTES, CHUNK_FRAMES } from "../dsp/memory/records.js";
import { referenceOf } from "../show/schema/align.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";
import { LazyDelay } from "./delay.js";
import { ringFrames } from "./disk-rings.js";

/** The control thread may stall for at least this long and lose no audio. */
const MAX_STALL_SECONDS = 1;
const MIN_TAKE_SECONDS = 0.04;

export interface Captured {
  readonly channels: Float32Array[];
  /** Whether sound was missed before these frames. */
  readonly followsGap: boolean;
}

export class GroupCapture {
  readonly memory: Arena;
  private readonly capacityFrames: number;
  private readonly tracks: { id: string; cells: Located<typeof Capture>; delays: LazyDelay[] }[];
  private takenFrames = 0;

  /** `taps` has the chunks of each track's input tap. */
  constructor(
    private readonly context: MixerContext,
    taps: ReadonlyMap<string, readonly number[]>,
  ) {
    const { heap, rateHz, directWriter } = context;
    const arena = new Arena(heap);
    this.memory = arena;
    this.capacityFrames = ringFrames(2 * MAX_STALL_SECONDS, rateHz);
    this.tracks = [...taps].map(([id, [left = 0, right = left]]) => {
      const cells = arena.create(Capture);
      arena.allocateRing(cells.ring, this.capacityFrames - 2 * CHUNK_FRAMES);
      const delays = [left, right].map((source) => new LazyDelay(context, arena, source));
      delays[0]?.connect(cells.left, directWriter);
      delays[1]?.connect(cells.right, directWriter);
      return { id, cells, delays };
    });
  }

  get steps(): ProgramStep[] {
    return this.tracks.flatMap(({ cells, delays }) => [...delays.flatMap(({ steps }) => steps), step(Capture, cells)]);
  }

  /** Evens out the compensation delays before the taps. Otherwise alignment would measure them and undo them. */
  compensate(startFramesOf: (track: string) => number): void {
    const latest = Math.max(...this.tracks.map(({ id }) => startFramesOf(id)));
    for (const { id, delays } of this.tracks)
      for (const delay of delays) delay.set(latest - startFramesOf(id), this.context.writer);
  }

  /** Drops the frames that have not been taken. */
  skip(): void {
    this.takenFrames = this.writtenFrames;
  }

  /** The frames since the last call, once there are enough to be worth sending. */
  take(): Captured | undefined {
    const { capacityFrames, writtenFrames } = this;
    const { heap } = this.context;
    const waiting = (writtenFrames - this.takenFrames) >>> 0;
    if (waiting < MIN_TAKE_SECONDS * this.context.rateHz) return undefined;
    this.takenFrames = writtenFrames;
    // Copy at most half of the ring, because the audio thread writes in the other half meanwhile.
    const frames = Math.min(waiting, capacityFrames / 2);
    const start = (writtenFrames - frames) & (capacityFrames - 1);
    const channels = this.tracks.map(({ cells }) => {
      const ring = heap.floats(heap.read(cells.ring.memory) + CHUNK_BYTES, capacityFrames);
      const beforeEnd = ring.subarray(start, start + frames);
      const samples = new Float32Array(frames);
      samples.set(beforeEnd);
      samples.set(ring.subarray(0, frames - beforeEnd.length), beforeEnd.length);
      return samples;
    });
    return { channels, followsGap: frames < waiting };
  }

  /** The frames written for all tracks. The audio thread writes the last track last, so its count is used. */
  private get writtenFrames(): number {
    const last = this.tracks.at(-1);
    return last ? this.context.heap.read(last.cells.writtenFrames) : 0;
  }
}

/** One capture for each alignment group. A capture is kept until its group's tracks or reference change. */
export class Captures {
  byGroup = new Map<string, { readonly key: string; readonly capture: GroupCapture }>();

  constructor(private readonly context: MixerContext) {}

  get steps(): ProgramStep[] {
    return [...this.byGroup.values()].flatMap(({ capture }) => capture.steps);
  }

  update(strips: ReadonlyMap<string, { readonly inputTap: readonly number[] }>): void {
    const { context, byGroup: old } = this;
    this.byGroup = new Map(
      [...context.show.align].map(([id, group]) => {
        const taps = new Map([...group.tracks.keys()].map((track) => [track, strips.get(track)?.inputTap ?? []]));
        const key = JSON.stringify([referenceOf(group), ...taps]);
        const kept = old.get(id)?.key === key ? old.get(id) : undefined;
        if (kept) old.delete(id);
        return [id, kept ?? { key, capture: new GroupCapture(context, taps) }];
      }),
    );
    for (const { capture } of old.values()) context.retire(capture.memory);
  }

  compensate(startFramesOf: (track: string) => number): void {
    for (const { capture } of this.byGroup.values()) capture.compensate(startFramesOf);
  }
}
