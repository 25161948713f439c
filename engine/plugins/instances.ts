/** Outside plug-ins on the thread that runs the blocks. */

import { CHUNK_BYTES, CHUNK_FRAMES } from "../dsp/memory/records.js";
import type { RunPlugin } from "../dsp/module.js";
import { causeOf } from "../util/errors.js";
import type { Plugin, Ports, Run } from "./common/plugin.js";
import { openCustom } from "./formats/custom.js";
import { instantiateLadspa, type LadspaInstance, runnerOf } from "./formats/ladspa.js";

export const MAX_CAUSE_BYTES = 256;

/** A plug-in, and the addresses in shared memory that it works with. */
export interface PluginInstance {
  /** Of its insert. */
  readonly address: string;
  readonly plugin: Plugin;
  readonly rateHz: number;
  /** A mono plug-in on a stereo track is opened once for each side. */
  readonly copies: number;
  readonly addresses: Readonly<Record<"inputs" | "outputs" | "controls" | "latency" | "hasFailed" | "cause", number>>;
  /** One for each copy, where another thread has done the slow part of opening it. */
  readonly instances?: readonly LadspaInstance[];
}

export const openPlugin = (plugin: Plugin, ports: Ports): Run =>
  plugin.kind === "ladspa" ? runnerOf(instantiateLadspa(plugin, ports)) : openCustom(plugin, ports);

function fail({ addresses }: PluginInstance, buffer: ArrayBufferLike, error: unknown): void {
  const hasFailed = new Int32Array(buffer, addresses.hasFailed, 1);
  if (Atomics.load(hasFailed, 0)) return;
  Buffer.from(buffer, addresses.cause, MAX_CAUSE_BYTES).write(causeOf(error));
  Atomics.store(hasFailed, 0, 1);
}

/** None, if one of them cannot be opened. */
function openSides<T>(guest: PluginInstance, buffer: ArrayBufferLike, open: (plugin: Plugin, ports: Ports) => T): T[] {
  const { plugin, rateHz, copies, addresses } = guest;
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
    fail(guest, buffer, error);
    return [];
  }
}

/** Does what can be done off the audio thread. A script can be loaded only on the thread that runs it. */
export const prepareInstance = (guest: PluginInstance, { buffer }: WebAssembly.Memory): PluginInstance =>
  guest.plugin.kind === "ladspa" ? { ...guest, instances: openSides(guest, buffer, instantiateLadspa) } : guest;

function openGuest(guest: PluginInstance, buffer: ArrayBufferLike): Run {
  const sides = guest.instances?.map(runnerOf) ?? openSides(guest, buffer, openPlugin);
  return (frames) => {
    try {
      for (let side = 0; side < sides.length; side++) sides[side]?.(frames);
    } catch (error) {
      fail(guest, buffer, error);
    }
  };
}

/** Each is opened when it is first asked for. No frames only open it. */
export function openInstances(
  guestAt: (index: number) => PluginInstance | undefined,
  memory: WebAssembly.Memory,
): RunPlugin {
  const runners: (Run | undefined)[] = [];
  const open = (index: number): Run | undefined => {
    const guest = guestAt(index);
    runners[index] = guest && openGuest(guest, memory.buffer);
    return runners[index];
  };
  return (index, frames) => {
    const run = runners[index] ?? open(index);
    if (frames > 0) run?.(frames);
  };
}
