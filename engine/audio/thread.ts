/** The audio thread. It sets itself up, says so, and then does nothing but blocks until it is told to stop. */
import { once } from "node:events";
import { GCProfiler, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type MessagePort, parentPort, receiveMessageOnPort } from "node:worker_threads";
import { VITAL } from "../drivers/common/counters.js";
import type { Cycle } from "../drivers/common/driver.js";
import type { DriverName } from "../drivers/common/names.js";
import { DRIVERS } from "../drivers/index.js";
import { locate } from "../dsp/memory/layout.js";
import type { PortBuffer } from "../dsp/memory/port-buffer.js";
import { CHUNK_FRAMES, ROOT_ADDRESS, Root } from "../dsp/memory/records.js";
import { compileKernels, instantiate } from "../dsp/module.js";
import { openInstances, type PluginInstance } from "../plugins/instances.js";
import type { Pointer } from "../system/native.js";
import { raisePriority, type Urgency } from "../system/priority.js";
import { createStopwatch } from "../system/stopwatch.js";
import { SIGN, signsAt } from "./heartbeat.js";

/** Its first message. */
export interface ThreadData {
  readonly driver: DriverName;
  readonly handle: unknown;
  readonly urgency?: Urgency;
  readonly memory: WebAssembly.Memory;
  readonly inputs: PortBuffer;
  readonly outputs: PortBuffer;
  /** Those that come later are posted, before the mixer asks for them. */
  readonly guests: PluginInstance[];
  readonly witness?: Pointer;
  readonly vitals: Int32Array;
  /** For benchmarks: gets the number of blocks so far, and after that how long each took, until it is full. */
  readonly lapsNs?: Int32Array;
}

/** What the thread did to its own heap between its first block and its last. */
export interface HeapReport {
  readonly garbageCollections: number;
  readonly grownBytes: number;
}

export type ThreadMessage =
  { readonly type: "ready"; readonly isRealTime: boolean } | ({ readonly type: "stopped" } & HeapReport);

/** Enough calls for V8 to have compiled the path of a block before the device depends on it. */
const WARM_UP_BLOCKS = 2000;
const PULSE_WRAP = 1_000_000;

const kernels = compileKernels();
const [data] = await once(parentPort as MessagePort, "message");
const { driver, handle, urgency, memory, inputs, outputs, guests, witness, vitals, lapsNs }: ThreadData = data;
const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
const lap = createStopwatch();
const profiler = new GCProfiler();
const signs = signsAt(witness);
const runUnwatched = openInstances((index) => {
  for (let posted = nextPosted(); posted; posted = nextPosted()) guests.push(posted);
  return guests[index];
}, memory);
const gapFlag = new Int32Array(memory.buffer, locate(Root, ROOT_ADDRESS).hasHadGap.address, 1);
let startBytes = 0;

function nextPosted(): PluginInstance | undefined {
  return parentPort ? receiveMessageOnPort(parentPort)?.message : undefined;
}

function runPlugin(index: number, frames: number): void {
  Atomics.store(signs, SIGN.running, index + 1);
  runUnwatched(index, frames);
  Atomics.store(signs, SIGN.running, 0);
}

const cycle: Cycle = {
  memory: memory.buffer,
  inputs,
  outputs,
  mix: instantiate(kernels, memory, runPlugin),
  isRunning: () => Atomics.load(vitals, VITAL.stop) === 0,
  begin: lap,
  end(frames) {
    const busyNs = lap();
    if (lapsNs && frames > 0) lapsNs[Atomics.add(lapsNs, 0, 1) + 1] = busyNs;
    Atomics.add(vitals, VITAL.busyNs, busyNs);
    Atomics.add(vitals, VITAL.frames, frames);
    Atomics.store(vitals, VITAL.blockFrames, frames);
    if (frames > 0) Atomics.store(signs, SIGN.pulse, (Atomics.load(signs, SIGN.pulse) % PULSE_WRAP) + 1);
  },
  countDropout: () => Atomics.add(vitals, VITAL.dropouts, 1),
  fadeBackIn: () => Atomics.store(gapFlag, 0, 1),
  ready(onScheduled) {
    for (let block = 0; block < WARM_UP_BLOCKS; block++) {
      cycle.begin();
      cycle.mix(0);
      cycle.end(0);
      for (const [index, { plugin }] of guests.entries()) runPlugin(index, plugin.kind === "custom" ? CHUNK_FRAMES : 0);
    }
    // Starting with an empty heap leaves no collection half done, and all the room for the rare small allocation.
    setFlagsFromString("--expose-gc");
    runInNewContext("gc")();
    post({ type: "ready", isRealTime: urgency !== undefined && raisePriority(urgency) });
    onScheduled?.();
    profiler.start();
    startBytes = getHeapStatistics().used_heap_size;
  },
};

await DRIVERS[driver].pump(handle, cycle);
const grownBytes = getHeapStatistics().used_heap_size - startBytes;
post({ type: "stopped", garbageCollections: profiler.stop().statistics.length, grownBytes });
