/** Where the analysis runs. */
import type { Worker } from "node:worker_threads";
import { startThread } from "../system/threads.js";
import { causeOf } from "../util/errors.js";
import { Analysis, type Finding, type Request } from "./analysis.js";

export interface Analyst {
  send(request: Request): void;
  /** The findings since the last call. Throws, once, if the analysis has failed and forgotten what it heard. */
  take(): Finding[];
  /** While it is, it should be sent no more sound. */
  readonly isBehind: boolean;
}

/** For a render, where nothing has a deadline and the result must be the same every time. */
export class InlineAnalyst implements Analyst {
  readonly isBehind = false;
  private readonly analysis = new Analysis();
  private readonly findings: Finding[] = [];

  send(request: Request): void {
    this.findings.push(...this.analysis.handle(request));
  }

  take(): Finding[] {
    return this.findings.splice(0);
  }
}

const MAX_UNANSWERED = 64;

/** Its thread starts with the first request. */
export class ThreadAnalyst implements Analyst {
  private worker?: Worker;
  private unanswered = 0;
  private failure?: string;
  private readonly findings: Finding[] = [];

  get isBehind(): boolean {
    return this.unanswered >= MAX_UNANSWERED;
  }

  send(request: Request): void {
    if (request.type === "start") this.worker ??= this.start();
    if (!this.worker) return;
    const channels = request.type === "hear" ? request.captured.channels : [];
    this.worker.postMessage(
      request,
      channels.map(({ buffer }) => buffer as ArrayBuffer),
    );
    this.unanswered += 1;
  }

  take(): Finding[] {
    const { failure } = this;
    this.failure = undefined;
    if (failure !== undefined) throw new Error(failure);
    return this.findings.splice(0);
  }

  private start(): Worker {
    const worker = startThread("#analysis-thread");
    worker.on("message", (findings: Finding[]) => {
      this.unanswered -= 1;
      this.findings.push(...findings);
    });
    worker.on("error", (error) => Object.assign(this, { worker: undefined, unanswered: 0, failure: causeOf(error) }));
    worker.unref();
    return worker;
  }
}
