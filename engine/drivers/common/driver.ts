/** The one shape of an audio driver: a half for the control thread, and a pump for the audio thread. */

import type { PortBuffer, PortFormat } from "../../dsp/memory/port-buffer.js";
import type { PortLatencies } from "../../latency/frame-range.js";
import { UserError } from "../../util/errors.js";

export interface Cable {
  readonly from: string;
  readonly to: string;
  readonly isToHardware?: boolean;
}

export const SIDES = ["inputs", "outputs"] as const;
export type Side = (typeof SIDES)[number];
export type Counts = Record<Side, number>;

/** How many ports there are, and what they are wired to. */
export interface Cabling extends Counts {
  /** The cards that further ports are wired to. */
  readonly cards: Partial<Record<Side, string>>;
  readonly cables: readonly Cable[];
}

/** What a restart needs to find the same device again, and no other: the laptop's own microphone would howl. */
export interface Route {
  readonly rateHz: number;
  readonly names?: Partial<Record<Side, string>>;
  /** The JACK library, which tells jackd from PipeWire. */
  readonly library?: string;
  readonly cabling?: Cabling;
}

/** What the user can say about the device. */
export interface DeviceChoice {
  /** For each direction that has no name of its own. */
  readonly device?: string;
  readonly inputDevice?: string;
  readonly outputDevice?: string;
  readonly rateHz?: number;
  readonly blockFrames?: number;
  /** Whether to wire JACK ports to the hardware. */
  readonly connect: boolean;
  /** How many times longer than usual the device may take. */
  readonly patience?: number;
}

export interface DeviceRequest extends DeviceChoice, Readonly<Counts> {
  /** After a restart. Any rate is then better than silence. */
  readonly route?: Route;
  readonly vitals: Int32Array;
  readonly warn: (message: string) => void;
}

/** The device is there, but not at the rate or block that was asked for. `auto` does not look for another. */
export class FormatRefused extends UserError {}

/** Why this engine cannot go on with its device. */
export type DeviceChange = { readonly lost: string } | { readonly rateHz: number };

export interface Device<Handle = unknown> extends PortFormat, Omit<Route, "cabling"> {
  /** Says which device it is. */
  readonly title: string;
  /** As it opened. A server may change it later. */
  readonly blockFrames: number;
  /** For real-time scheduling; absent where none is wanted. */
  readonly priority?: number;
  /** All that the pump needs. It is copied to the audio thread. */
  readonly handle: Handle;
  /** From input to output: what the driver reports, and our own buffering. */
  latencyFrames(): number;
  /** Called once blocks are flowing. */
  connect?(): Promise<unknown>;
  /** Raises the number of channels while running, on a device that can. One call of this or the next two at a time. */
  widen?(counts: Counts): Promise<void>;
  /** Looks after the wiring, and says what a restart has to restore. */
  pollCables?(): Promise<Cabling>;
  /** Tells other programs how late each channel is. Called now and then, as their latencies add to ours. */
  declareLatencies?(latencies: PortLatencies): Promise<void>;
  /** Called many times a second. */
  pollChange?(): DeviceChange | undefined;
  /** Called once the pump has returned. */
  close?(): unknown;
}

/** What a pump drives. Once it runs, nothing in it may allocate. */
export interface Cycle {
  readonly memory: ArrayBufferLike;
  readonly inputs: PortBuffer;
  readonly outputs: PortBuffer;
  /** Call after all setting up, just before the first block. `onScheduled` runs once the thread has its priority. */
  ready(onScheduled?: () => void): void;
  isRunning(): boolean;
  /** Call when the device has woken the thread, and again with the frames when the block is done. */
  begin(): void;
  mix(frames: number): void;
  end(frames: number): void;
  countDropout(): void;
  /** The outputs have certainly been silent, so the next block is to fade in. */
  fadeBackIn(): void;
}

export interface DeviceInfo extends Readonly<Counts> {
  readonly name: string;
}

export interface Driver<Handle = unknown> {
  list(): Promise<DeviceInfo[]>;
  /** Rejects with a `UserError` that names the cause and the cure. A device that hangs never settles it. */
  open(request: DeviceRequest): Promise<Device<Handle>>;
  /** Runs on the audio thread until the cycle stops. */
  pump(handle: Handle, cycle: Cycle): void | Promise<void>;
}

export const DEFAULT_BLOCK_FRAMES = 256;
/** A server may change its block at any time, up to this. */
export const MAX_BLOCK_FRAMES = 8192;
/** Above ordinary real-time work, and below the interrupt threads of a tuned system. */
export const DEFAULT_PRIORITY = 70;
/** What a device is asked about when it has refused a rate. */
export const USUAL_RATES_HZ = [44_100, 48_000, 88_200, 96_000, 176_400, 192_000];

export function warnOfShortage(request: DeviceRequest, { name, inputs, outputs }: DeviceInfo): void {
  if (request.inputs > inputs) request.warn(`the show uses input ${request.inputs}, but ${name} has ${inputs}.`);
  if (request.outputs > outputs) request.warn(`the show uses output ${request.outputs}, but ${name} has ${outputs}.`);
}
