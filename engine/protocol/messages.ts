/** What the engine and its clients say to each other, in JSON. */
import type { DriverName } from "../drivers/common/names.js";
import type { GroupName } from "../features/index.js";
import type { MeterReading } from "../mixer/meters.js";
import type { Spec, Value } from "../params/parameter.js";
import type { Layout } from "./layout.js";

export interface TrackLabel {
  readonly id: string;
  readonly name: string;
  readonly color?: string;
}

export interface Status {
  readonly driver: DriverName;
  readonly rate: number;
  readonly block: number;
  /** In ms, from input to output: what the driver reports, and our own buffering. The show's inserts add to it. */
  readonly latency: number;
  readonly xruns: number;
  readonly load: number;
  /** Whether the audio thread has real-time priority. */
  readonly isRealTime: boolean;
}

/** The whole tree, sent first and whenever addresses come or go. Many parameters share a spec, so each names its own by index. */
export interface Hello extends Readonly<Record<GroupName, readonly TrackLabel[]>> {
  readonly type: "hello";
  /** As in `Changed`. */
  readonly handled: number;
  readonly name: string;
  readonly tracks: readonly TrackLabel[];
  /** The ids of the mixes that the house does not hear. */
  readonly monitors: readonly string[];
  /** Their names, in order. */
  readonly scenes: readonly string[];
  readonly specs: readonly Spec[];
  readonly parameters: readonly (readonly [address: string, spec: number, value: Value])[];
  readonly status: Status;
}

export interface Changed {
  readonly type: "changed";
  /** The serial of this client's latest `set` that the values take into account. Every `set` is answered so. */
  readonly handled: number;
  readonly values: readonly (readonly [address: string, value: Value])[];
}

export interface Meters {
  readonly type: "meters";
  /** In the order of `Hello.tracks`. */
  readonly tracks: readonly MeterReading[];
  /** The engine's `Date.now()`. Every change up to then has been sent. */
  readonly atMs: number;
  readonly status: Status;
}

/** A `MeterReading` in few bytes. The reductions are in the order of `DYNAMICS`. */
export type Levels = readonly [peakDb: number, clipped: number, ...reductionsDb: number[]];

/** Meters often enough for a screen, for a client that watches. */
export interface Frame {
  readonly type: "frame";
  /** In the order of `Hello.tracks`. */
  readonly tracks: readonly Levels[];
}

export interface Refused {
  readonly type: "refused";
  readonly serial: number;
  readonly reason: string;
}

/** Points from -1 to 1, `stepMs` apart. The middle one is in step with the reference, and the later ones later. */
export interface ImpulsePicture {
  readonly stepMs: number;
  readonly before: readonly number[];
  /** With the stored correction, whether it is applied or not. */
  readonly after: readonly number[];
}

/** The response from a group's reference to one of its tracks. Sent after `Hello`, and whenever it changes. */
export interface Impulses {
  readonly type: "impulses";
  readonly group: string;
  readonly track: string;
  /** Missing until the track has been heard. */
  readonly picture?: ImpulsePicture;
}

/** A line that the engine has printed, for a client that watches. */
export interface LogEntry {
  readonly type: "news";
  readonly text: string;
  readonly isWarning: boolean;
}

export type EngineMessage = Hello | Changed | Meters | Frame | Refused | Impulses | Layout | LogEntry;

export interface SetRequest {
  readonly type: "set";
  readonly serial: number;
  readonly address: string;
  readonly value: Value;
  /** What it goes back to if the client is lost before it sets this address again: for a button that is being held. */
  readonly restore?: Value;
}

/** Asks for `Layout`, `Frame` and `LogEntry`, which only a screen needs. */
export interface WatchRequest {
  readonly type: "watch";
  readonly isOn: boolean;
}

/** Only over TCP. The engine sends it, and the client sends it back at once. */
export interface KeepAlive {
  readonly type: "beat";
  readonly count: number;
}

export type EngineRequest = SetRequest | WatchRequest | KeepAlive;

export const METER_PERIOD_MS = 50;
export const FRAME_PERIOD_MS = 25;
/** Between beats, and how long either end of a TCP link waits for the other: once they have met, and until then. */
export const LINK_MS = { beat: 100, silence: 2000, greeting: 10_000 } as const;

/** JSON has no -Infinity, and writes it as null. No message has any other null. */
export const parseMessage = (line: string): unknown =>
  JSON.parse(line, line.includes("null") ? (_, value) => value ?? -Infinity : undefined);
