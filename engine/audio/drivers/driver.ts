/** The one shape of an audio driver: a half for the control thread, and a pump for the audio thread. */
import type { PortBuffer, PortFormat } from "../../mixer/ports.js";

export interface Cable {
  readonly from: string;
  readonly to: string;
  readonly isToHardware?: boolean;
}

export type Counts = Record<"inputs" | "outputs", number>;

/** How many ports there are, and what they are wired to. */
export interface Cabling extends Counts {
  readonly cables: readonly Cable[];
}

export interface DeviceRequest {
  readonly inputs: number;
  readonly outputs: number;
  readonly device?: string;
  readonly blockFrames?: number;
  /** Whether to wire JACK ports to the hardware. */
  readonly connect: boolean;
  /** After a restart: what they were wired to, in place of that. */
  readonly cabling?: Cabling;
  readonly vitals: Int32Array;
  readonly warn: (message: string) => void;
  /** The device has gone for good. */
  readonly onLost: (reason: string) => void;
}

export interface Device<Handle = unknown> extends PortFormat {
  /** Says which device it is. */
  readonly title: string;
  readonly rateHz: number;
  /** For real-time scheduling; absent where none is wanted. */
  readonly priority?: number;
  /** All that the pump needs. It is copied to the audio thread. */
  readonly handle: Handle;
  /** Called once blocks are flowing. */
  connect?(): Promise<unknown>;
  /** Raises the number of channels while running, on a device that can. One call of this or the next at a time. */
  widen?(counts: Counts): Promise<void>;
  /** Looks after the wiring, and says what a restart has to restore. */
  pollCables?(): Promise<Cabling>;
  /** Called once the pump has returned, and just before the process ends. */
  close?(): unknown;
}

/** What a pump drives. Once it runs, nothing in it may allocate. */
export interface Cycle {
  readonly memory: ArrayBufferLike;
  readonly inputs: PortBuffer;
  readonly outputs: PortBuffer;
  /** Call after all setting up, just before the first block. */
  ready(): void;
  isRunning(): boolean;
  /** Call when the device has woken the thread, and again with the frames when the block is done. */
  begin(): void;
  mix(frames: number): void;
  end(frames: number): void;
  countDropout(): void;
  /** The outputs have certainly been silent, so the next block is to fade in. */
  fadeBackIn(): void;
}

export interface DeviceInfo {
  readonly name: string;
  readonly inputs: number;
  readonly outputs: number;
}

export interface Driver<Handle = unknown> {
  list(): DeviceInfo[];
  /** Throws a `UserError` that names the cause and the cure. */
  open(request: DeviceRequest): Device<Handle>;
  /** Runs on the audio thread until the cycle stops. */
  pump(handle: Handle, cycle: Cycle): void | Promise<void>;
}

export const DEFAULT_BLOCK_FRAMES = 256;
/** Above ordinary real-time work, and below the interrupt threads of a tuned system. */
export const DEFAULT_PRIORITY = 70;

export function warnOfShortage(request: DeviceRequest, { name, inputs, outputs }: DeviceInfo): void {
  if (request.inputs > inputs) request.warn(`the show uses input ${request.inputs}, but ${name} has ${inputs}.`);
  if (request.outputs > outputs) request.warn(`the show uses output ${request.outputs}, but ${name} has ${outputs}.`);
}
