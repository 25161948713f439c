/** Meter readings and fault counts from the audio thread. Taking a reading resets the meter. */

import { laneChoice } from "../dsp/lane-count.js";
import type { Heap } from "../dsp/memory/heap.js";
import type { Cell } from "../dsp/memory/layout.js";
import { gainToDb, SILENCE_DB } from "../params/units.js";
import { SECTIONS } from "../sections/index.js";
import { mapRecord } from "../util/records.js";
import type { FaultCounter } from "./context.js";
import type { Outputs } from "./ports.js";
import type { Strip } from "./strip.js";

/** The extremes since the last reading. */
export interface MeterReading {
  /** The peak before the fader and mute. */
  readonly peakDb: number;
  /** Whether that peak, or an output that the track feeds, reached full scale. */
  readonly clipped: boolean;
  /** The gain reduction of each dynamics section, such as `gateReductionDb`. */
  readonly [reduction: `${string}ReductionDb`]: number;
}

/** The largest 16-bit sample, so that a converter that clipped counts too. */
const FULL_SCALE = 32767 / 32768;

/** Each section's field in a `MeterReading`. */
export const REDUCTION_KEY = mapRecord(SECTIONS, (_, name) => `${name}ReductionDb` as const);

function takePeak(heap: Heap, { address }: Cell): number {
  let peak = 0;
  for (let lane = laneChoice().lanes - 1; lane >= 0; lane--) {
    peak = Math.max(peak, heap.exchange({ address: address + lane * 4, isFloat: true }, 0));
  }
  return peak;
}

export function takeMeters(heap: Heap, strips: Iterable<Strip>, outputs: Outputs): MeterReading[] {
  const clippedOutputs = [...outputs.opened].filter(([, { cells }]) => takePeak(heap, cells.peak) >= FULL_SCALE);
  return [...strips].map(({ meter, lanes, track }) => {
    const peak = takePeak(heap, meter.peak);
    const reductions: Record<`${string}ReductionDb`, number> = {};
    for (const { sections } of lanes) {
      for (const { name, section, cells } of sections) {
        const db = section.dynamics?.takeReductionDb(heap, cells);
        const key = REDUCTION_KEY[name];
        if (db !== undefined) reductions[key] = Math.max(db, reductions[key] ?? 0);
      }
    }
    return {
      peakDb: Math.max(gainToDb(peak), SILENCE_DB),
      clipped: peak >= FULL_SCALE || clippedOutputs.some(([number]) => track.output.includes(number)),
      ...reductions,
    };
  });
}

/** Reports the places where a NaN or huge sample was silenced. */
export class FaultWatch {
  private total = 0;
  private readonly counts = new WeakMap<Cell, number>();

  /** Each chain lists its counters in signal order. */
  constructor(
    private readonly heap: Heap,
    readonly chains: () => readonly (readonly FaultCounter[])[],
  ) {}

  /** The names of the counters that have risen. Only the first of a chain is named: its fault caused the others. */
  takeNew(): string[] {
    const total = this.heap.read(this.heap.root.faults);
    if (total === this.total) return [];
    this.total = total;
    // `filter`, not `find`: `hasRisen` has to see every counter.
    return this.chains().flatMap((chain) => chain.filter(({ cell }) => this.hasRisen(cell))[0]?.name ?? []);
  }

  private hasRisen(cell: Cell): boolean {
    const before = this.counts.get(cell) ?? 0;
    const count = this.heap.read(cell);
    if (count !== before) this.counts.set(cell, count);
    return count !== before;
  }
}

export const describeFault = (name: string): string =>
  `${name} produced a sample that is not a number, or is far beyond full scale. It was silenced there, and has recovered.`;
