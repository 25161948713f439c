/** Runs the alignment analysis, either on the calling thread or on a worker thread. */
import type { Worker } from "node:worker_threads";
import { startThread } from "../system/threads.js";
import { causeOf } from "../util/errors.js";
import { Analysis, type AnalysisRequest, type ChannelResult } from "./analysis.js";

export interface Analyser {
  send(request: AnalysisRequest): void;
  /** The results since the last call. Throws once if the analysis has failed and lost its state. */
  take(): ChannelResult[];
  /** Whether too many requests are waiting. Send no more audio while this is true. */
  readonly isBehind: boolean;
}

/** Analyses on the calling thread. For a render, which has no deadline and must give the same result every time. */
export class InlineAnalyser implements Analyser {
  readonly isBehind = false;
  private readonly analysis = new Analysis();
  private readonly results: ChannelResult[] = [];

  send(request: AnalysisRequest): void {
    this.results.push(...this.analysis.handle(request));
  }

  take(): ChannelResult[] {
    return this.results.splice(0);
  }
}

const MAX_UNANSWERED = 64;

/** Analyses on a worker thread, which starts with the first request. */
export class ThreadAnalyser implements Analyser {
  private worker?: Worker;
  private unanswered = 0;
  private failure?: string;
  private readonly results: ChannelResult[] = [];

  get isBehind(): boolean {
    return this.unanswered >= MAX_UNANSWERED;
  }

  send(request: AnalysisRequest): void {
    if (request.type === "start") this.worker ??= this.start();
    if (!this.worker) return;
    const channels = request.type === "audio" ? request.captured.channels : [];
    const transferred = channels.map(({ buffer }) => buffer as ArrayBuffer);
    this.worker.postMessage(request, transferred);
    this.unanswered += 1;
  }

  take(): ChannelResult[] {
    const { failure } = this;
    this.failure = undefined;
    if (failure !== undefined) throw new Error(failure);
    return this.results.splice(0);
  }

  private start(): Worker {
    const worker = startThread("#analysis-thread");
    worker.on("message", (results: ChannelResult[]) => {
      this.unanswered -= 1;
      this.results.push(...results);
    });
    worker.on("error", (error) => Object.assign(this, { worker: undefined, unanswered: 0, failure: causeOf(error) }));
    worker.unref();
    return worker;
  }
}
