/** Gets each plug-in ready on the control thread, and passes it on to the audio thread. */
import type { Worker } from "node:worker_threads";
import { type PluginInstance, prepareInstance } from "../plugins/instances.js";
import type { Pointer } from "../system/native.js";
import { mapWitness, nameSuspect, SIGN, signsAt } from "./heartbeat.js";

export class PluginLoader {
  readonly witness?: Pointer;
  /** Set once it has been given the guests so far. */
  thread?: Worker;
  private readonly signs: Int32Array;

  constructor(private readonly witnessFile?: number) {
    this.witness = witnessFile === undefined ? undefined : mapWitness(witnessFile);
    this.signs = signsAt(this.witness);
  }

  admit(guest: PluginInstance, index: number, memory: WebAssembly.Memory): PluginInstance {
    if (this.witnessFile !== undefined) nameSuspect(this.witnessFile, guest.address);
    Atomics.store(this.signs, SIGN.opening, index + 1);
    const prepared = prepareInstance(guest, memory);
    Atomics.store(this.signs, SIGN.opening, 0);
    this.thread?.postMessage(prepared);
    return prepared;
  }
}
