/** A mixer running on a device: the control thread's side of the audio thread. */
import { setTimeout as sleep } from "node:timers/promises";
import type { Worker } from "node:worker_threads";
import { COUNTER } from "../drivers/common/counters.js";
import type { OpenedDevice } from "../drivers/index.js";
import { laneChoice } from "../dsp/lane-count.js";
import type { Mixer } from "../mixer/mixer.js";
import { startThread } from "../system/threads.js";
import { causeOf, UserError } from "../util/errors.js";
import { waitUntil } from "../util/wait.js";
import type { PluginLoader } from "./plugin-loader.js";
import type { HeapReport, ThreadData, ThreadMessage } from "./thread.js";

const FADE_IN_MS = 200;
const FADE_OUT_MS = 100;
const START_TIMEOUT_MS = 20_000;
const STOP_TIMEOUT_MS = 1500;

interface AudioThread {
  readonly worker: Worker;
  readonly failure: Promise<string>;
}

/** Call early, so that the thread loads its modules and compiles the kernels while the show is being read. */
export function startAudioThread(): AudioThread {
  // The thread inherits the choice, so it has to be made first.
  laneChoice();
  const worker = startThread("#audio-thread");
  return { worker, failure: new Promise((resolve) => worker.on("error", (error) => resolve(causeOf(error)))) };
}

export class LiveAudio {
  isRealTime = false;
  private failure?: string;
  private heapReport?: HeapReport;

  constructor(
    private readonly thread: AudioThread,
    private readonly mixer: Mixer,
    private readonly opened: OpenedDevice,
    private readonly counters: Int32Array,
    private readonly onLost: (reason: string) => void,
    private readonly pluginLoader?: PluginLoader,
  ) {}

  get blockFrames(): number {
    return Atomics.load(this.counters, COUNTER.blockFrames);
  }

  /** Resolves once blocks are flowing and the outputs are fading in. `blockTimesNs` is for benchmarks. */
  async start(blockTimesNs?: Int32Array): Promise<void> {
    const { mixer, counters } = this;
    const { driver, device } = this.opened;
    const { priority } = device;
    const data: ThreadData = {
      driver,
      handle: device.handle,
      scheduling: priority === undefined ? undefined : { priority, periodSeconds: device.blockFrames / device.rateHz },
      memory: mixer.heap.memory,
      inputs: mixer.inputs.buffer,
      outputs: mixer.outputs.buffer,
      plugins: mixer.plugins,
      heartbeat: this.pluginLoader?.heartbeat,
      counters,
      blockTimesNs,
    };
    const { worker, failure } = this.thread;
    worker.postMessage(data);
    if (this.pluginLoader) this.pluginLoader.thread = worker;
    worker.on("message", (message: ThreadMessage) => {
      if (message.type === "ready") this.isRealTime = message.isRealTime;
      else this.heapReport = message;
    });
    void failure.then((reason) => {
      this.failure = reason;
      if (this.blockFrames > 0) this.onLost(reason);
    });
    await waitUntil(() => this.blockFrames > 0 || this.failure !== undefined, START_TIMEOUT_MS);
    if (this.blockFrames === 0) throw new UserError(this.failure ?? `${device.title} opened, but passes no audio.`);
    await device.connect?.();
    for (const count of [COUNTER.dropouts, COUNTER.reportedDropouts]) Atomics.store(counters, count, 0);
    mixer.fade(true, FADE_IN_MS);
  }

  /** Fades out and closes the device. Resolves to `undefined` if the thread is stuck in its driver. */
  async stop(): Promise<HeapReport | undefined> {
    this.mixer.fade(false, FADE_OUT_MS);
    await waitUntil(() => this.mixer.isFadedOut, STOP_TIMEOUT_MS);
    // Lets the end of the fade leave the device's buffers.
    await sleep((2000 * this.blockFrames) / this.opened.device.rateHz);
    Atomics.store(this.counters, COUNTER.stop, 1);
    if (await waitUntil(() => this.heapReport !== undefined, STOP_TIMEOUT_MS)) {
      await Promise.race([this.opened.device.close?.(), sleep(STOP_TIMEOUT_MS)]);
    }
    return this.heapReport;
  }
}
