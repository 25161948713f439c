/** A child process that is started again whenever it ends. */
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";
import { UserError } from "../../engine/remote.js";

export type ChildMessage<Job, Facts> =
  | { readonly type: "alive" }
  /** A child that is ready says so again whenever its facts change. */
  | { readonly type: "ready"; readonly facts: Facts }
  /** It is about to end, and wants to be started again with these changes to its job. */
  | { readonly type: "restart"; readonly changes: Partial<Job> };

export const HEARTBEAT_MS = 100;
/** A child that fails before it is ready, or soon after, is given this long before the next try. */
const RETRY_MS = 500;
/** How long a child that is still loading a large show may be silent. */
const STARTING_MS = 60_000;
const STOP_TIMEOUT_MS = 4000;
/** V8 would let each thread's grow to 16 while a show is loaded, and keep two of them. */
const YOUNG_HEAP_MB = 4;
/** The number that the child has for the first of `files`. */
export const FIRST_FILE = 4;

export interface Supervision<Job, Facts> {
  readonly role: "engine" | "bridge";
  readonly job: Job;
  /** What to add to the job at each start. `facts` are what the last ready child reported. */
  carryOver(facts: Facts | undefined): Partial<Job>;
  readonly facts?: Facts;
  /** A ready child that is silent for this long is replaced. */
  readonly frozenMs: number;
  /** Open files for it to share. */
  readonly files?: readonly number[];
  /** Asked at each beat: how the child has hung, if it has. */
  examine?(silentMs: number): string | undefined;
  /** Told of each end. Returns whether even the very first child is worth another try. */
  inquire?(signal: NodeJS.Signals | null): boolean;
  print(line: string, stream: "stdout" | "stderr"): void;
  onReady(): void;
  /** The very first child ended before it was ready, and has said why. */
  onFailure(): void;
}

/** A new job, on trial until its child is ready. */
interface Change<Job> {
  readonly changes: Partial<Job>;
  hasStarted?: boolean;
  settle?(failure?: string): void;
}

export class Supervised<Job, Facts> {
  isReady = false;
  private child?: ChildProcess;
  private job: Job;
  private facts?: Facts;
  private trial?: Change<Job>;
  private isStopping = false;
  private retry?: NodeJS.Timeout;
  private diedAtMs = -Infinity;
  /** Said since the last child was ready. Tries that fail alike are not reported again. */
  private readonly said = new Set<string>();
  private readonly saying: string[] = [];

  constructor(private readonly supervision: Supervision<Job, Facts>) {
    this.job = supervision.job;
    this.facts = supervision.facts;
    this.spawn();
  }

  get pid(): number | undefined {
    return this.child?.pid;
  }

  /** Starts the child again with another job. If that fails, it goes back to the old job, and this rejects with why. */
  change(changes: Partial<Job>): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.trial || this.isStopping)
        throw new UserError(`the ${this.supervision.role} is already being restarted.`);
      this.trial = {
        changes,
        settle: (failure) => (failure === undefined ? resolve() : reject(new UserError(failure))),
      };
      // While no child runs, the next try takes the new job.
      void this.endChild();
    });
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    clearTimeout(this.retry);
    this.trial?.settle?.("the console is stopping.");
    await this.endChild();
  }

  private async endChild(): Promise<void> {
    const { child } = this;
    if (!child || child.exitCode !== null || child.signalCode !== null) return;
    const ended = once(child, "exit");
    // Windows has no gentle signal, so the channel is closed instead. A frozen child must first be woken to notice.
    if (child.connected) child.disconnect();
    if (process.platform !== "win32") child.kill("SIGCONT");
    const timeout = setTimeout(() => child.kill("SIGKILL"), STOP_TIMEOUT_MS);
    await ended;
    clearTimeout(timeout);
  }

  private spawn(): void {
    const { role, carryOver, files = [] } = this.supervision;
    // Detached, a child is out of reach of the terminal: Ctrl-Z does not stop the sound. On Windows it would otherwise be
    // killed with this process, before it had saved.
    const child = fork(createRequire(import.meta.url).resolve("#child"), [role], {
      stdio: ["ignore", "pipe", "pipe", "ipc", ...files],
      serialization: "advanced",
      execArgv: [...process.execArgv, `--max-semi-space-size=${YOUNG_HEAP_MB}`],
      detached: true,
    });
    this.child = child;
    for (const stream of ["stdout", "stderr"] as const) {
      if (child[stream]) createInterface({ input: child[stream] }).on("line", (line) => this.relay(line, stream));
    }
    child.on("error", (error) => this.relay(`the ${role} could not be run: ${error.message}`, "stderr"));
    // Node does not always emit "close" for a child whose channel was closed from this side.
    const hasEnded = new Promise((resolve) => child.once("exit", resolve).once("close", resolve));
    const streams = [child.stdout, child.stderr].map((stream) => stream && once(stream, "close"));
    const isDisconnected = new Promise((resolve) => child.once("disconnect", resolve).once("close", resolve));
    void Promise.allSettled([hasEnded, isDisconnected, ...streams]).then(() =>
      this.replace(child.exitCode, child.signalCode),
    );
    child.on("message", (message: ChildMessage<Job, Facts>) => this.hear(message));
    this.watch(child);
    if (this.trial) this.trial.hasStarted = true;
    child.send({ ...this.job, ...carryOver(this.facts), ...this.trial?.changes }, () => {});
  }

  private hear(message: ChildMessage<Job, Facts>): void {
    const { trial } = this;
    if (message.type === "restart")
      this.trial = { changes: { ...trial?.changes, ...message.changes }, settle: trial?.settle };
    if (message.type !== "ready") return;
    this.facts = message.facts;
    if (this.isReady) return;
    this.isReady = true;
    if (trial?.hasStarted) {
      this.job = { ...this.job, ...trial.changes };
      this.trial = undefined;
      trial.settle?.();
    }
    this.supervision.onReady();
  }

  /** Counts beats, not time, so that a pause of this process is not blamed on the child. */
  private watch(child: ChildProcess): void {
    const { role, print, examine } = this.supervision;
    let silentMs = 0;
    child.on("message", () => {
      silentMs = 0;
    });
    const timer = setInterval(() => {
      silentMs += HEARTBEAT_MS;
      const frozenMs = this.isReady ? this.supervision.frozenMs : Math.max(STARTING_MS, this.supervision.frozenMs);
      const trouble = silentMs >= frozenMs ? `has not answered for ${frozenMs / 1000} s` : examine?.(silentMs);
      if (trouble === undefined || this.isStopping) return;
      print(`warning: the ${role} ${trouble}.`, "stderr");
      clearInterval(timer);
      child.kill("SIGKILL");
    }, HEARTBEAT_MS);
    child.on("exit", () => clearInterval(timer));
  }

  private relay(line: string, stream: "stdout" | "stderr"): void {
    if (!this.isReady && this.said.has(line)) return;
    if (!this.isReady) this.saying.push(line);
    this.supervision.print(line, stream);
  }

  private replace(code: number | null, signal: NodeJS.Signals | null): void {
    const { role, print, onFailure, inquire } = this.supervision;
    const how = signal ?? `exit code ${code}`;
    const wasReady = this.isReady;
    this.isReady = false;
    const lastWords = this.saying.splice(0);
    for (const line of lastWords) this.said.add(line);
    if (this.isStopping) return;
    const isWorthAnotherTry = inquire?.(signal) ?? false;
    const { trial } = this;
    if (wasReady) this.said.clear();
    if (trial && !trial.hasStarted) return void this.spawn();
    if (trial && this.facts !== undefined) {
      this.trial = undefined;
      trial.settle?.(lastWords.join("\n") || `the ${role} ended before it was ready (${how}).`);
      return void this.spawn();
    }
    if (this.facts === undefined && !isWorthAnotherTry) {
      if (this.said.size === 0) print(`the ${role} ended before it was ready (${how}).`, "stderr");
      onFailure();
      return;
    }
    if (wasReady) print(`warning: the ${role} ended (${how}). Starting it again.`, "stderr");
    const isLooping = (!wasReady && !isWorthAnotherTry) || performance.now() - this.diedAtMs < RETRY_MS;
    this.diedAtMs = performance.now();
    this.retry = setTimeout(() => this.spawn(), isLooping ? RETRY_MS : 0);
  }
}
