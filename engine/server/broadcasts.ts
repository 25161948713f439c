/** What the engine sends unasked, made once for all of its clients. */

import type { MeterReading } from "../mixer/meters.js";
import type { Mixer } from "../mixer/mixer.js";
import { type Layout, layoutOf, type Means } from "../protocol/layout.js";
import type { Frame } from "../protocol/messages.js";
import { DYNAMICS } from "../sections/index.js";
import { actualFrames, placesOf } from "../show/routing/insert-chains.js";
import { presetsStored } from "../show/schema/presets.js";

type Reader = "meters" | "frames";

const REDUCTIONS = DYNAMICS.map((name) => `${name}ReductionDb` as const);

function louder(a: MeterReading, b = a): MeterReading {
  const both = { ...a, peakDb: Math.max(a.peakDb, b.peakDb), clipped: a.clipped || b.clipped };
  for (const key of REDUCTIONS) Reflect.set(both, key, Math.max(a[key] ?? 0, b[key] ?? 0));
  return both;
}

const tenths = (value: number): number => Math.round(10 * value) / 10;

export class Broadcasts {
  /** Reading a meter clears it, so what one reader takes is kept for the other. */
  private missed?: { readonly takenBy: Reader; readonly revision: number; readonly readings: MeterReading[] };
  private latest?: { readonly signature: string; readonly layout: Layout };

  constructor(
    private readonly mixer: Mixer,
    private readonly means: Means,
  ) {}

  /** The same object until it changes. A plug-in may change its latency at any time. */
  get layout(): Layout {
    const { show, rateHz, revision } = this.mixer.tree;
    const inserts = [...show.tracks.values()].flatMap(placesOf).map(({ insert }) => insert);
    const latencies = inserts.map((insert) => [actualFrames(insert, rateHz), insert.compensate]);
    const signature = [revision, presetsStored(), ...latencies].join();
    if (this.latest?.signature !== signature) this.latest = { signature, layout: layoutOf(show, rateHz, this.means) };
    return this.latest.layout;
  }

  /** `isShared` says whether frames are being taken too. */
  takeMeters(isShared: boolean): MeterReading[] {
    const readings = this.take("meters");
    if (!isShared) this.missed = undefined;
    return readings;
  }

  takeFrame(): Frame {
    return {
      type: "frame",
      tracks: this.take("frames").map((reading) => [
        tenths(reading.peakDb),
        Number(reading.clipped),
        ...REDUCTIONS.map((key) => tenths(reading[key] ?? 0)),
      ]),
    };
  }

  private take(reader: Reader): MeterReading[] {
    const { revision } = this.mixer.tree;
    const missed = this.missed?.revision === revision ? this.missed : undefined;
    const fresh = this.mixer.takeMeters();
    const both = missed ? fresh.map((reading, index) => louder(reading, missed.readings[index])) : fresh;
    const isAgain = missed?.takenBy === reader;
    this.missed = { takenBy: reader, revision, readings: isAgain ? both : fresh };
    return isAgain ? fresh : both;
  }
}
