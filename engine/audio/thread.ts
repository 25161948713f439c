/** The audio thread. It sets itself up, posts "ready", and then only runs blocks until it is told to stop. */
import { once } from "node:events";
import { GCProfiler, getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { type MessagePort, parentPort, receiveMessageOnPort } from "node:worker_threads";
import { COUNTER } from "../drivers/common/counters.js";
import type { BlockProcessor } from "../drivers/common/driver.js";
import type { DriverName } from "../drivers/common/names.js";
import { DRIVERS } from "../drivers/index.js";
import { locate } from "../dsp/memory/layout.js";
import type { PortBuffer } from "../dsp/memory/port-buffer.js";
import { CHUNK_FRAMES, ROOT_ADDRESS, Root } from "../dsp/memory/records.js";
import { compileKernels, instantiateKernels } from "../dsp/module.js";
import { formatOf } from "../plugins/formats/index.js";
import { openInstances, type PluginInstance } from "../plugins/instances.js";
import type { Pointer } from "../system/native.js";
import { type RealTimeRequest, raisePriority } from "../system/priority.js";
import { createStopwatch } from "../system/stopwatch.js";
import { HEARTBEAT, heartbeatWords } from "./heartbeat.js";

/** The first message that the thread receives. */
export interface ThreadData {
  readonly driver: DriverName;
  readonly handle: unknown;
  readonly scheduling?: RealTimeRequest;
  readonly memory: WebAssembly.Memory;
  readonly inputs: PortBuffer;
  readonly outputs: PortBuffer;
  /** The plug-ins so far. Each later one is posted to the thread before the mixer runs it. */
  readonly plugins: PluginInstance[];
  readonly heartbeat?: Pointer;
  readonly counters: Int32Array;
  /** For benchmarks: receives the number of blocks so far, and then the time of each block, until it is full. */
  readonly blockTimesNs?: Int32Array;
}

/** What the thread did to its own heap between its first block and its last. */
export interface HeapReport {
  readonly garbageCollections: number;
  readonly grownBytes: number;
}

export type ThreadMessage =
  { readonly type: "ready"; readonly isRealTime: boolean } | ({ readonly type: "stopped" } & HeapReport);

/** Enough empty blocks for V8 to compile the code of a block before the device depends on it. */
const WARM_UP_BLOCKS = 2000;
const BEAT_WRAP = 1_000_000;

const kernels = compileKernels();
const data: ThreadData = (await once(parentPort as MessagePort, "message"))[0];
const { driver, handle, scheduling, memory, inputs, outputs, plugins, heartbeat, counters, blockTimesNs } = data;
const post = (message: ThreadMessage): void => parentPort?.postMessage(message);
const lap = createStopwatch();
const profiler = new GCProfiler();
const words = heartbeatWords(heartbeat);
const runUnwatched = openInstances((index) => {
  for (let posted = nextPosted(); posted; posted = nextPosted()) plugins.push(posted);
  return plugins[index];
}, memory);
const gapFlag = new Int32Array(memory.buffer, locate(Root, ROOT_ADDRESS).hasHadGap.address, 1);
let startBytes = 0;

function nextPosted(): PluginInstance | undefined {
  return parentPort ? receiveMessageOnPort(parentPort)?.message : undefined;
}

function runPlugin(index: number, frames: number): void {
  Atomics.store(words, HEARTBEAT.running, index + 1);
  runUnwatched(index, frames);
  Atomics.store(words, HEARTBEAT.running, 0);
}

const processor: BlockProcessor = {
  memory: memory.buffer,
  inputs,
  outputs,
  mix: instantiateKernels(kernels, memory, runPlugin),
  isRunning: () => Atomics.load(counters, COUNTER.stop) === 0,
  begin: lap,
  end(frames) {
    const busyNs = lap();
    if (blockTimesNs && frames > 0) blockTimesNs[Atomics.add(blockTimesNs, 0, 1) + 1] = busyNs;
    Atomics.add(counters, COUNTER.busyNs, busyNs);
    Atomics.add(counters, COUNTER.frames, frames);
    Atomics.store(counters, COUNTER.blockFrames, frames);
    if (frames > 0) Atomics.store(words, HEARTBEAT.beat, (Atomics.load(words, HEARTBEAT.beat) % BEAT_WRAP) + 1);
  },
  countDropout: () => Atomics.add(counters, COUNTER.dropouts, 1),
  fadeBackIn: () => Atomics.store(gapFlag, 0, 1),
  ready(onScheduled) {
    for (let block = 0; block < WARM_UP_BLOCKS; block++) {
      processor.begin();
      processor.mix(0);
      processor.end(0);
      for (const [index, { plugin }] of plugins.entries())
        runPlugin(index, formatOf(plugin.formatId).isScript ? CHUNK_FRAMES : 0);
    }
    // Collecting now leaves no collection half done, and the most room for the rare small allocation.
    setFlagsFromString("--expose-gc");
    runInNewContext("gc")();
    post({ type: "ready", isRealTime: scheduling !== undefined && raisePriority(scheduling) });
    onScheduled?.();
    profiler.start();
    startBytes = getHeapStatistics().used_heap_size;
  },
};

await DRIVERS[driver].pump(handle, processor);
const grownBytes = getHeapStatistics().used_heap_size - startBytes;
post({ type: "stopped", garbageCollections: profiler.stop().statistics.length, grownBytes });
