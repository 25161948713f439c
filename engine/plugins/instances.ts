/** Opens plug-ins, and runs them on the thread that runs the blocks. */
import { CHUNK_BYTES, CHUNK_FRAMES } from "../dsp/memory/records.js";
import type { RunPlugin } from "../dsp/module.js";
import { causeOf } from "../util/errors.js";
import type { Open, Plugin, RunFrames } from "./common/plugin.js";
import { formatOf } from "./formats/index.js";

export const MAX_CAUSE_BYTES = 256;

/** A plug-in, and the addresses in shared memory that it works with. */
export interface PluginInstance {
  /** The address of the plug-in's insert, such as `/tracks/vox/inserts/plate`. */
  readonly address: string;
  readonly plugin: Plugin;
  readonly rateHz: number;
  /** A mono plug-in on a stereo track is opened once for each side. */
  readonly copies: number;
  readonly addresses: Readonly<Record<"inputs" | "outputs" | "controls" | "latency" | "hasFailed" | "cause", number>>;
  /** A handle for each copy, if `prepareInstance` has done the slow part of opening it. */
  readonly handles?: readonly unknown[];
}

function markFailed({ addresses }: PluginInstance, buffer: ArrayBufferLike, error: unknown): void {
  const hasFailed = new Int32Array(buffer, addresses.hasFailed, 1);
  if (Atomics.load(hasFailed, 0)) return;
  Buffer.from(buffer, addresses.cause, MAX_CAUSE_BYTES).write(causeOf(error));
  Atomics.store(hasFailed, 0, 1);
}

/** Opens each copy. If one cannot be opened, marks the instance as failed and returns none. */
function openCopies<T>(instance: PluginInstance, buffer: ArrayBufferLike, open: Open<T>): T[] {
  const { plugin, rateHz, copies, addresses } = instance;
  const chunks = (address: number, count: number): Float32Array[] =>
    Array.from({ length: count }, (_, index) => new Float32Array(buffer, address + index * CHUNK_BYTES, CHUNK_FRAMES));
  try {
    return Array.from({ length: copies }, (_, side) =>
      open(plugin, {
        rateHz,
        inputs: chunks(addresses.inputs + side * CHUNK_BYTES, plugin.inputs),
        outputs: chunks(addresses.outputs + side * CHUNK_BYTES, plugin.outputs),
        controls: new Float32Array(buffer, addresses.controls, plugin.controls.length),
        latency: new Float32Array(buffer, addresses.latency, 1),
      }),
    );
  } catch (error) {
    markFailed(instance, buffer, error);
    return [];
  }
}

/** Does as much of the opening as the plug-in's format allows off the audio thread. */
export function prepareInstance(instance: PluginInstance, { buffer }: WebAssembly.Memory): PluginInstance {
  const { preload } = formatOf(instance.plugin.formatId);
  return preload ? { ...instance, handles: openCopies(instance, buffer, preload.instantiate) } : instance;
}

function openInstance(instance: PluginInstance, buffer: ArrayBufferLike): RunFrames {
  const { preload, open } = formatOf(instance.plugin.formatId);
  const sides = preload && instance.handles ? instance.handles.map(preload.attach) : openCopies(instance, buffer, open);
  return (frames) => {
    try {
      for (let side = 0; side < sides.length; side++) sides[side]?.(frames);
    } catch (error) {
      markFailed(instance, buffer, error);
    }
  };
}

/** Returns a function that runs a plug-in by its index, and opens it on first use. With 0 frames it only opens. */
export function openInstances(
  instanceAt: (index: number) => PluginInstance | undefined,
  memory: WebAssembly.Memory,
): RunPlugin {
  const runners: (RunFrames | undefined)[] = [];
  const open = (index: number): RunFrames | undefined => {
    const instance = instanceAt(index);
    runners[index] = instance && openInstance(instance, memory.buffer);
    return runners[index];
  };
  return (index, frames) => {
    const run = runners[index] ?? open(index);
    if (frames > 0) run?.(frames);
  };
}
