/** What the tracks of an alignment group hear before they are corrected, on its way off the audio thread. */

import { Arena } from "../dsp/memory/arena.js";
import type { Located } from "../dsp/memory/layout.js";
import { Capture, CHUNK_BYTES, CHUNK_FRAMES } from "../dsp/memory/records.js";
import { referenceOf } from "../show/schema/align.js";
import { type MixerContext, type ProgramStep, step } from "./context.js";
import { Delay } from "./delay.js";
import { ringFrames } from "./disk-rings.js";

/** The control thread may be away for at least this long and miss nothing. */
const PATIENCE_SECONDS = 1;
const LEAST_SECONDS = 0.04;

export interface Captured {
  readonly channels: Float32Array[];
  /** Whether sound was missed before these frames. */
  readonly followsGap: boolean;
}

export class GroupCapture {
  readonly memory: Arena;
  private readonly capacityFrames: number;
  private readonly tracks: { id: string; cells: Located<typeof Capture>; delays: Delay[] }[];
  private takenFrames = 0;

  /** `taps` has the chunks of each track's input tap. */
  constructor(
    private readonly context: MixerContext,
    taps: ReadonlyMap<string, readonly number[]>,
  ) {
    const { heap, rateHz, directWriter } = context;
    const arena = new Arena(heap);
    this.memory = arena;
    this.capacityFrames = ringFrames(2 * PATIENCE_SECONDS, rateHz);
    this.tracks = [...taps].map(([id, [left = 0, right = left]]) => {
      const cells = arena.create(Capture);
      arena.fitRing(cells.ring, this.capacityFrames - 2 * CHUNK_FRAMES);
      const delays = [left, right].map((source) => new Delay(context, arena, source));
      delays[0]?.connect(cells.left, directWriter);
      delays[1]?.connect(cells.right, directWriter);
      return { id, cells, delays };
    });
  }

  get steps(): ProgramStep[] {
    return this.tracks.flatMap(({ cells, delays }) => [...delays.flatMap(({ steps }) => steps), step(Capture, cells)]);
  }

  /** Evens out the delays that compensation puts before the taps, or they would be measured and undone. */
  compensate(lateFramesOf: (track: string) => number): void {
    const latest = Math.max(...this.tracks.map(({ id }) => lateFramesOf(id)));
    for (const { id, delays } of this.tracks)
      for (const delay of delays) delay.set(latest - lateFramesOf(id), this.context.writer);
  }

  /** Drops what has not been taken. */
  skip(): void {
    this.takenFrames = this.writtenFrames;
  }

  /** The frames since the last call, once there are enough to be worth sending. */
  take(): Captured | undefined {
    const { capacityFrames, writtenFrames } = this;
    const { heap } = this.context;
    const waiting = (writtenFrames - this.takenFrames) >>> 0;
    if (waiting < LEAST_SECONDS * this.context.rateHz) return undefined;
    this.takenFrames = writtenFrames;
    // The other half of the ring is the audio thread's to write in while this one copies.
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

  /** The last track is written last. */
  private get writtenFrames(): number {
    const last = this.tracks.at(-1);
    return last ? this.context.heap.read(last.cells.writtenFrames) : 0;
  }
}

/** One capture for each alignment group. It is the same one for as long as the group's tracks and reference are. */
export class Captures {
  byGroup = new Map<string, { readonly key: string; readonly capture: GroupCapture }>();

  constructor(private readonly context: MixerContext) {}

  get steps(): ProgramStep[] {
    return [...this.byGroup.values()].flatMap(({ capture }) => capture.steps);
  }

  follow(strips: ReadonlyMap<string, { readonly inputTap: readonly number[] }>): void {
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

  compensate(lateFramesOf: (track: string) => number): void {
    for (const { capture } of this.byGroup.values()) capture.compensate(lateFramesOf);
  }
}
