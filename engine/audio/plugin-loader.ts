/** Gets each plug-in ready on the control thread, and passes it on to the audio thread. */
import type { Worker } from "node:worker_threads";
import { type PluginInstance, prepareInstance } from "../plugins/instances.js";
import type { Pointer } from "../system/native.js";
import { appendPluginAddress, HEARTBEAT, heartbeatWords, mapHeartbeat } from "./heartbeat.js";

export class PluginLoader {
  readonly heartbeat?: Pointer;
  /** The audio thread. Set it after sending that thread the plug-ins that are already loaded. */
  thread?: Worker;
  private readonly words: Int32Array;

  constructor(private readonly heartbeatFile?: number) {
    this.heartbeat = heartbeatFile === undefined ? undefined : mapHeartbeat(heartbeatFile);
    this.words = heartbeatWords(this.heartbeat);
  }

  load(instance: PluginInstance, index: number, memory: WebAssembly.Memory): PluginInstance {
    if (this.heartbeatFile !== undefined) appendPluginAddress(this.heartbeatFile, instance.address);
    Atomics.store(this.words, HEARTBEAT.opening, index + 1);
    const prepared = prepareInstance(instance, memory);
    Atomics.store(this.words, HEARTBEAT.opening, 0);
    this.thread?.postMessage(prepared);
    return prepared;
  }
}
