/** A child process that is started again whenever it ends. */
import { type ChildProcess, fork } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";

/** A child that is ready says so again whenever its facts change. */
export type ChildMessage<Facts> = { readonly type: "alive" } | { readonly type: "ready"; readonly facts: Facts };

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

export interface Supervision<Facts> {
  readonly role: "engine" | "bridge";
  /** `facts` are what the last ready child reported. */
  job(facts: Facts | undefined): object;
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

export class Supervised<Facts> {
  isReady = false;
  private child?: ChildProcess;
  private facts?: Facts;
  private isStopping = false;
  private retry?: NodeJS.Timeout;
  private diedAtMs = -Infinity;
  /** Said since the last child was ready. Tries that fail alike are not reported again. */
  private readonly said = new Set<string>();
  private readonly saying: string[] = [];

  constructor(private readonly supervision: Supervision<Facts>) {
    this.spawn();
  }

  get pid(): number | undefined {
    return this.child?.pid;
  }

  async stop(): Promise<void> {
    this.isStopping = true;
    clearTimeout(this.retry);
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
    const { role, job, onReady, files = [] } = this.supervision;
    // Detached, a child is out of reach of the terminal: Ctrl-Z does not stop the sound.
    const child = fork(new URL("child.js", import.meta.url), [role], {
      stdio: ["ignore", "pipe", "pipe", "ipc", ...files],
      serialization: "advanced",
      execArgv: [...process.execArgv, `--max-semi-space-size=${YOUNG_HEAP_MB}`],
      detached: process.platform !== "win32",
    });
    this.child = child;
    for (const stream of ["stdout", "stderr"] as const) {
      if (child[stream]) createInterface({ input: child[stream] }).on("line", (line) => this.relay(line, stream));
    }
    child.on("error", (error) => this.relay(`the ${role} could not be run: ${error.message}`, "stderr"));
    child.on("close", (code, signal) => this.replace(code, signal));
    child.on("message", (message: ChildMessage<Facts>) => {
      if (message.type !== "ready") return;
      this.facts = message.facts;
      if (this.isReady) return;
      this.isReady = true;
      onReady();
    });
    this.watch(child);
    child.send(job(this.facts), () => {});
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
    for (const line of this.saying.splice(0)) this.said.add(line);
    if (this.isStopping) return;
    const isWorthAnotherTry = inquire?.(signal) ?? false;
    if (this.facts === undefined && !isWorthAnotherTry) {
      if (this.said.size === 0) print(`the ${role} ended before it was ready (${how}).`, "stderr");
      onFailure();
      return;
    }
    if (wasReady) {
      this.said.clear();
      print(`warning: the ${role} ended (${how}). Starting it again.`, "stderr");
    }
    const isLooping = (!wasReady && !isWorthAnotherTry) || performance.now() - this.diedAtMs < RETRY_MS;
    this.diedAtMs = performance.now();
    this.retry = setTimeout(() => this.spawn(), isLooping ? RETRY_MS : 0);
  }
}
