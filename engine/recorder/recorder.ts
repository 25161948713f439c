/** Starts and ends takes as `/record/on` says. A disk failure ends the take, but never stops the show. */
import type { Worker } from "node:worker_threads";
import type { RecordRings } from "../mixer/disk-rings.js";
import type { Mixer } from "../mixer/mixer.js";
import { startThread } from "../system/threads.js";
import { causeOf } from "../util/errors.js";
import type { Logger } from "../util/logger.js";
import { waitUntil } from "../util/wait.js";
import type { RecordCommand, RecordedInput, RecordReport, RecordThreadData } from "./thread.js";

const CLOSE_TIMEOUT_MS = 1000;
/** A stop this soon after a start is quick. After so many in a row, a stop counts only once it has lasted as long. */
const QUICK_STOP = { seconds: 0.5, maxInRow: 2 } as const;

interface ActiveTake {
  readonly thread: Worker;
  readonly startFrame: number;
  inputs: number;
  report?: RecordReport;
}

export class Recorder {
  private active?: ActiveTake;
  private threadCount = 0;
  private switchedAtFrame = -Infinity;
  private quickStops = 0;

  constructor(
    private readonly mixer: Mixer,
    private readonly rings: RecordRings,
    private readonly folder: string,
    private readonly logger: Logger,
  ) {
    mixer.tree.provide("record", {
      on: (isOn, parameter) => {
        if (isOn !== mixer.tree.runtime.record.on) this.noteSwitch(!!isOn);
        const touched = mixer.tree.write(parameter, isOn);
        this.poll();
        return touched;
      },
    });
    this.poll();
  }

  poll(): void {
    const { active, rings, mixer } = this;
    if (!active && mixer.tree.runtime.record.on) this.start();
    if (!active) return;
    const isChattering = this.quickStops > QUICK_STOP.maxInRow && this.isJustSwitched;
    if (!mixer.tree.runtime.record.on && !isChattering) this.end();
    // A thread that is stuck in a write cannot report the overrun itself.
    else if (mixer.frames - active.startFrame - (active.report?.frames ?? 0) > rings.capacityFrames) {
      this.fail(active, "the disk is too slow");
    } else {
      while (active.inputs < rings.addresses.length) active.thread.postMessage(this.inputAt(active.inputs++));
    }
  }

  async close(): Promise<void> {
    this.end();
    await waitUntil(() => this.threadCount === 0, CLOSE_TIMEOUT_MS);
  }

  private get isJustSwitched(): boolean {
    return this.mixer.frames - this.switchedAtFrame < QUICK_STOP.seconds * this.mixer.tree.rateHz;
  }

  /** Each take costs a thread and a set of files, so a switch that chatters must not make one for each bounce. */
  private noteSwitch(isOn: boolean): void {
    // A stop that has lasted long enough ends its take, even if no poll has come since.
    this.poll();
    if (!this.isJustSwitched) this.quickStops = 0;
    else if (!isOn) this.quickStops += 1;
    this.switchedAtFrame = this.mixer.frames;
  }

  /** An input is named after the first track that uses it. */
  private inputAt(index: number): RecordedInput {
    const [id = "", track] = [...this.mixer.tree.show.tracks].find(([, { input }]) => input.includes(index + 1)) ?? [];
    const side = track?.input.length === 2 ? ` ${"LR"[track.input.indexOf(index + 1)]}` : "";
    return { ring: this.rings.addresses[index] ?? 0, name: (track?.name ?? id) + side };
  }

  private start(): void {
    const { mixer, rings, folder, logger } = this;
    const { rateHz, runtime } = mixer.tree;
    const inputs = rings.addresses.map((_, index) => this.inputAt(index));
    const startFrame = mixer.frames;
    const { capacityFrames } = rings;
    const data: RecordThreadData = { folder, memory: mixer.heap.memory, rateHz, capacityFrames, startFrame, inputs };
    const active: ActiveTake = { thread: startThread("#record-thread", data), startFrame, inputs: inputs.length };
    this.active = active;
    Object.assign(runtime.record, { take: 0, seconds: 0 });
    this.threadCount += 1;
    active.thread.on("exit", () => this.threadCount--);
    active.thread.on("error", (error) => this.fail(active, causeOf(error)));
    active.thread.on("message", (report: RecordReport) => {
      if (!active.report) logger.note(`recording to ${report.path}`);
      active.report = report;
      if (report.take >= runtime.record.take)
        Object.assign(runtime.record, { take: report.take, seconds: Math.floor(report.frames / rateHz) });
    });
  }

  private end(): void {
    this.active?.thread.postMessage({ endFrame: this.mixer.frames } satisfies RecordCommand);
    this.active = undefined;
  }

  private fail(active: ActiveTake, cause: string): void {
    active.thread.removeAllListeners("error").on("error", () => {});
    const seconds = ((active.report?.frames ?? 0) / this.mixer.tree.rateHz).toFixed(1);
    const path = active.report?.path ?? this.folder;
    this.logger.warn(`${path}: the recording has stopped after ${seconds} s: ${cause}. The show goes on.`);
    if (active !== this.active) return;
    this.mixer.tree.runtime.record.on = false;
    this.end();
  }
}
