/** Watches the engine's audio thread from outside, and works out whether a plug-in was the end of it. */
import type { Heartbeat } from "../../engine/remote.js";
import { HEARTBEAT_MS } from "./supervised.js";

/** With the time that an engine takes to start, this is what a hang costs. */
const STILL_MS = 500;
/** A plug-in may take its time over being loaded. */
const LOADING_MS = 5000;
/** An engine that runs this long clears what was suspected of the one before. */
const SUSPICION_MS = 60_000;
const STUCK = "is stuck in a plug-in";
const CRASHES = ["SIGSEGV", "SIGBUS", "SIGABRT", "SIGILL", "SIGFPE", "SIGTRAP"];

export class Watchdog {
  /** The addresses of the plug-ins that the next engine must not load. */
  readonly culprits = new Set<string>();
  private pulse = 0;
  private stillMs = 0;
  private runningMs = 0;
  private isStuckInPlugin = false;
  private lastSuspects: readonly string[] = [];

  constructor(
    private readonly witness: Heartbeat,
    private readonly patience: number,
  ) {}

  /** Call it at each beat. Says how the engine has hung, if it has. One that is making sound has not. */
  examine(silentMs: number): string | undefined {
    const { pulse } = this.witness;
    const [stillLimitMs, loadingLimitMs] = [STILL_MS * this.patience, LOADING_MS * this.patience];
    this.stillMs = pulse === this.pulse ? this.stillMs + HEARTBEAT_MS : 0;
    this.pulse = pulse;
    this.runningMs += HEARTBEAT_MS;
    if (this.runningMs > SUSPICION_MS) this.lastSuspects = [];
    this.isStuckInPlugin = silentMs >= loadingLimitMs && this.witness.isOpening;
    if (this.isStuckInPlugin) return STUCK;
    if (this.stillMs < (pulse === 0 ? loadingLimitMs : stillLimitMs)) return undefined;
    // A control thread that still answers shows that the process as a whole has not just been held up.
    this.isStuckInPlugin = (pulse === 0 || silentMs < stillLimitMs / 2) && this.witness.suspect !== undefined;
    if (this.isStuckInPlugin) return STUCK;
    return pulse !== 0 && silentMs >= stillLimitMs ? "has hung" : undefined;
  }

  /**
   * Call it once the engine has ended. Returns whether a plug-in may be the cause. One that was running may have been so
   * by chance if the end came from outside, and is then blamed only the second time in a row. A plug-in can also damage
   * memory and crash something else, so a second crash in a row with no suspect is blamed on them all.
   */
  inquire(signal: NodeJS.Signals | null): boolean {
    const { suspect, plugins } = this.witness;
    const isCrash = CRASHES.some((crash) => crash === signal);
    const suspects = suspect === undefined ? plugins.filter(() => isCrash) : [suspect];
    const isCaught = suspect !== undefined && (isCrash || this.isStuckInPlugin);
    for (const each of suspects) if (isCaught || this.lastSuspects.includes(each)) this.culprits.add(each);
    const lastSuspects = suspects.filter((each) => !this.culprits.has(each));
    Object.assign(this, { lastSuspects, isStuckInPlugin: false, pulse: 0, stillMs: 0, runningMs: 0 });
    this.witness.clear();
    return suspects.length > 0;
  }
}
