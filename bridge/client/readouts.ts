/** The readouts that the bridge adds to the engine's parameters: scenes' names, status and meters. */
import { DYNAMICS, type MeterReading, SILENCE_DB, type Value } from "../../engine/remote.js";
import type { EngineClient } from "./engine-client.js";

/** How much undecodable input has been dropped, by source: bytes for `midi` and `serial`, packets for a remote. */
export type DropCounts = Readonly<Record<string, number>>;

export interface BridgeReadout {
  read(): Value;
  readonly isInteger?: boolean;
}

/** Only a bridge has `dropped`. Without it there is no `/status/dropped`. */
export function bridgeReadouts(client: EngineClient, dropped?: DropCounts): Map<string, BridgeReadout> {
  const count = (read: () => number | undefined): BridgeReadout => ({ read: () => read() ?? 0, isInteger: true });
  const readouts = new Map<string, BridgeReadout>([
    ["/status/driver", { read: () => client.meters?.status.driver ?? "" }],
    ["/status/rate", count(() => client.meters?.status.rate)],
    ["/status/block", count(() => client.meters?.status.block)],
    ["/status/latency", { read: () => client.meters?.status.latency ?? 0 }],
    ["/status/xruns", count(() => client.meters?.status.xruns)],
    ["/status/load", { read: () => client.meters?.status.load ?? 0 }],
  ]);
  const addCount = (address: string, read: () => number | undefined): unknown => readouts.set(address, count(read));
  if (dropped) addCount("/status/dropped", () => Object.values(dropped).reduce((sum, each) => sum + each, 0));
  for (const source in dropped) addCount(`/status/dropped/${source}`, () => dropped[source]);
  for (const [index, name] of client.scenes.entries()) readouts.set(`/scenes/${index + 1}/name`, { read: () => name });
  for (const [index, { id }] of client.tracks.entries()) {
    const meter = (): MeterReading | undefined => client.meters?.tracks[index];
    readouts.set(`/tracks/${id}/meter`, { read: () => meter()?.peakDb ?? SILENCE_DB });
    readouts.set(`/tracks/${id}/clip`, { read: () => meter()?.clipped ?? false });
    for (const section of DYNAMICS) {
      readouts.set(`/tracks/${id}/${section}/reduction`, { read: () => meter()?.[`${section}ReductionDb`] ?? 0 });
    }
  }
  return readouts;
}
