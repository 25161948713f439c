/** Starts and ends takes as `/record/on` says. Whatever the disk does, it costs only the take. */
import type { Worker } from "node:worker_threads";
import type { RecordRings } from "../mixer/disk-rings.js";
import type { Mixer } from "../mixer/mixer.js";
import type { Logger } from "../storage/open-show.js";
import { startThread } from "../system/threads.js";
import { causeOf } from "../util/errors.js";
import { waitUntil } from "../util/wait.js";
import type { RecordData, RecordedInput, RecordOrder, RecordReport } from "./thread.js";

const CLOSE_TIMEOUT_MS = 1000;

interface Running {
  readonly thread: Worker;
  readonly startFrame: number;
  inputs: number;
  report?: RecordReport;
}

export class Recorder {
  private running?: Running;
  private threads = 0;

  constructor(
    private readonly mixer: Mixer,
    private readonly rings: RecordRings,
    private readonly folder: string,
    private readonly voice: Logger,
  ) {
    mixer.tree.provide("record", {
      on: (isOn, parameter) => {
        const touched = mixer.tree.write(parameter, isOn);
        this.poll();
        return touched;
      },
    });
    this.poll();
  }

  poll(): void {
    const { running, rings, mixer } = this;
    if (!running && mixer.tree.runtime.record.on) this.start();
    if (!running) return;
    if (!mixer.tree.runtime.record.on) this.end();
    // A thread that is stuck in a write cannot say so itself.
    else if (mixer.frames - running.startFrame - (running.report?.frames ?? 0) > rings.capacityFrames) {
      this.fail(running, "the disk is too slow");
    } else {
      while (running.inputs < rings.addresses.length) running.thread.postMessage(this.inputAt(running.inputs++));
    }
  }

  async close(): Promise<void> {
    this.end();
    await waitUntil(() => this.threads === 0, CLOSE_TIMEOUT_MS);
  }

  /** Named after the first track that takes it. */
  private inputAt(index: number): RecordedInput {
    const [id = "", track] = [...this.mixer.tree.show.tracks].find(([, { input }]) => input.includes(index + 1)) ?? [];
    const side = track?.input.length === 2 ? ` ${"LR"[track.input.indexOf(index + 1)]}` : "";
    return { ring: this.rings.addresses[index] ?? 0, name: (track?.name ?? id) + side };
  }

  private start(): void {
    const { mixer, rings, folder, voice } = this;
    const { rateHz, runtime } = mixer.tree;
    const inputs = rings.addresses.map((_, index) => this.inputAt(index));
    const startFrame = mixer.frames;
    const data: RecordData = {
      folder,
      memory: mixer.heap.memory,
      rateHz,
      capacityFrames: rings.capacityFrames,
      startFrame,
      inputs,
    };
    const running: Running = { thread: startThread("#record-thread", data), startFrame, inputs: inputs.length };
    this.running = running;
    Object.assign(runtime.record, { take: 0, seconds: 0 });
    this.threads += 1;
    running.thread.on("exit", () => this.threads--);
    running.thread.on("error", (error) => this.fail(running, causeOf(error)));
    running.thread.on("message", (report: RecordReport) => {
      if (!running.report) voice.note(`recording to ${report.path}`);
      running.report = report;
      if (report.take >= runtime.record.take)
        Object.assign(runtime.record, { take: report.take, seconds: Math.floor(report.frames / rateHz) });
    });
  }

  private end(): void {
    this.running?.thread.postMessage({ endFrame: this.mixer.frames } satisfies RecordOrder);
    this.running = undefined;
  }

  private fail(running: Running, cause: string): void {
    running.thread.removeAllListeners("error").on("error", () => {});
    const seconds = ((running.report?.frames ?? 0) / this.mixer.tree.rateHz).toFixed(1);
    const place = running.report?.path ?? this.folder;
    this.voice.warn(`${place}: the recording has stopped after ${seconds} s: ${cause}. The show goes on.`);
    if (running !== this.running) return;
    this.mixer.tree.runtime.record.on = false;
    this.end();
  }
}
