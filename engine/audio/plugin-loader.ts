/** Gets each plug-in ready on the control thread, and passes it on to the audio thread. */
import type { Worker } from "node:worker_threads";
import { type Guest, prepareGuest } from "../plugins/instances.js";
import type { Pointer } from "../system/native.js";
import { mapWitness, nameSuspect, SIGN, signsAt } from "./heartbeat.js";

export class Reception {
  readonly witness?: Pointer;
  /** Set once it has been given the guests so far. */
  thread?: Worker;
  private readonly signs: Int32Array;

  constructor(private readonly witnessFile?: number) {
    this.witness = witnessFile === undefined ? undefined : mapWitness(witnessFile);
    this.signs = signsAt(this.witness);
  }

  admit(guest: Guest, index: number, memory: WebAssembly.Memory): Guest {
    if (this.witnessFile !== undefined) nameSuspect(this.witnessFile, guest.address);
    Atomics.store(this.signs, SIGN.opening, index + 1);
    const prepared = prepareGuest(guest, memory);
    Atomics.store(this.signs, SIGN.opening, 0);
    this.thread?.postMessage(prepared);
    return prepared;
  }
}
