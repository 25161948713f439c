/** Builds the layout and meter messages once, for all of the engine's clients. */
import { type MeterReading, REDUCTION_KEY } from "../mixer/meters.js";
import type { Mixer } from "../mixer/mixer.js";
import type { Capabilities, Layout } from "../protocol/layout.js";
import type { MeterFrame, PackedMeterReading } from "../protocol/messages.js";
import { DYNAMICS } from "../sections/index.js";
import { LiveLayout } from "./live-layout.js";

type Reader = "meters" | "frames";

const REDUCTION_KEYS = DYNAMICS.map((name) => REDUCTION_KEY[name]);

function maxReading(a: MeterReading, b = a): MeterReading {
  const both = { ...a, peakDb: Math.max(a.peakDb, b.peakDb), clipped: a.clipped || b.clipped };
  for (const key of REDUCTION_KEYS) Reflect.set(both, key, Math.max(a[key] ?? 0, b[key] ?? 0));
  return both;
}

const roundToTenths = (value: number): number => Math.round(10 * value) / 10;

function pack(reading: MeterReading): PackedMeterReading {
  const reductionsDb = REDUCTION_KEYS.map((key) => roundToTenths(reading[key] ?? 0));
  return [roundToTenths(reading.peakDb), Number(reading.clipped), ...reductionsDb];
}

export class Broadcasts {
  /** Reading a meter clears it, so the readings that one reader takes are kept for the other. */
  private missed?: { readonly takenBy: Reader; readonly revision: number; readonly readings: MeterReading[] };
  private readonly liveLayout: LiveLayout;

  constructor(
    private readonly mixer: Mixer,
    capabilities: Capabilities,
  ) {
    this.liveLayout = new LiveLayout(mixer, capabilities);
  }

  get layout(): Layout {
    return this.liveLayout.current;
  }

  /** `isShared` says whether `takeFrame` is being called too. */
  takeMeters(isShared: boolean): MeterReading[] {
    const readings = this.take("meters");
    if (!isShared) this.missed = undefined;
    return readings;
  }

  takeFrame(): MeterFrame {
    return { type: "frame", tracks: this.take("frames").map(pack) };
  }

  private take(reader: Reader): MeterReading[] {
    const { revision } = this.mixer.tree;
    const missed = this.missed?.revision === revision ? this.missed : undefined;
    const fresh = this.mixer.takeMeters();
    const both = missed ? fresh.map((reading, index) => maxReading(reading, missed.readings[index])) : fresh;
    const isSameReader = missed?.takenBy === reader;
    this.missed = { takenBy: reader, revision, readings: isSameReader ? both : fresh };
    return isSameReader ? fresh : both;
  }
}
