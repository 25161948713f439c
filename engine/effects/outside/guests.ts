/** Outside plug-ins on the thread that runs the blocks. */
import type { RunGuest } from "../../dsp/module.js";
import { CHUNK_BYTES, CHUNK_FRAMES } from "../../dsp/records.js";
import { causeOf } from "../../files/errors.js";
import { openCustom } from "./custom.js";
import { openLadspa } from "./ladspa.js";
import type { Plugin, Ports, Run } from "./plugin.js";

export const MAX_CAUSE_BYTES = 256;

/** A plug-in, and the addresses in shared memory that it works with. */
export interface Guest {
  readonly plugin: Plugin;
  readonly rateHz: number;
  /** A mono plug-in on a stereo track is opened once for each side. */
  readonly copies: number;
  readonly addresses: Readonly<Record<"inputs" | "outputs" | "controls" | "latency" | "hasFailed" | "cause", number>>;
}

export const openPlugin = (plugin: Plugin, ports: Ports): Run =>
  (plugin.kind === "ladspa" ? openLadspa : openCustom)(plugin, ports);

function runnerOf({ plugin, rateHz, copies, addresses }: Guest, buffer: ArrayBufferLike): Run {
  const hasFailed = new Int32Array(buffer, addresses.hasFailed, 1);
  const fail = (error: unknown): void => {
    if (Atomics.load(hasFailed, 0)) return;
    Buffer.from(buffer, addresses.cause, MAX_CAUSE_BYTES).write(causeOf(error));
    Atomics.store(hasFailed, 0, 1);
  };
  const chunks = (address: number, count: number): Float32Array[] =>
    Array.from({ length: count }, (_, index) => new Float32Array(buffer, address + index * CHUNK_BYTES, CHUNK_FRAMES));
  const openSide = (side: number): Run =>
    openPlugin(plugin, {
      rateHz,
      inputs: chunks(addresses.inputs + side * CHUNK_BYTES, plugin.inputs),
      outputs: chunks(addresses.outputs + side * CHUNK_BYTES, plugin.outputs),
      controls: new Float32Array(buffer, addresses.controls, plugin.controls.length),
      latency: new Float32Array(buffer, addresses.latency, 1),
    });
  let sides: Run[] = [];
  try {
    sides = Array.from({ length: copies }, (_, side) => openSide(side));
  } catch (error) {
    fail(error);
  }
  return (frames) => {
    try {
      for (let side = 0; side < sides.length; side++) sides[side]?.(frames);
    } catch (error) {
      fail(error);
    }
  };
}

export function openGuests(guests: readonly Guest[], memory: WebAssembly.Memory): RunGuest {
  const runners = guests.map((guest) => runnerOf(guest, memory.buffer));
  return (index, frames) => runners[index]?.(frames);
}
