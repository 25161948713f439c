/** Watches the engine's audio thread from outside, and works out whether a plug-in hung or crashed the engine. */
import type { Heartbeat } from "../../engine/remote.js";
import { HEARTBEAT_MS } from "./supervisor.js";

/** No block for this long is a hang. A hang silences the mix for this time plus the start of a new engine. */
const STALL_LIMIT_MS = 500;
/** The longer limit that applies while plug-ins are being loaded. */
const LOADING_LIMIT_MS = 5000;
/** Once an engine has run this long, the suspects from the previous engine's end are forgotten. */
const SUSPICION_MS = 60_000;
const STUCK = "is stuck in a plug-in";
const CRASHES = ["SIGSEGV", "SIGBUS", "SIGABRT", "SIGILL", "SIGFPE", "SIGTRAP"];

export class Watchdog {
  /** The addresses of the plug-ins that the next engine must not load. */
  readonly blockedPlugins = new Set<string>();
  private lastBeat = 0;
  private stalledMs = 0;
  private runningMs = 0;
  private isStuckInPlugin = false;
  private lastSuspects: readonly string[] = [];

  constructor(
    private readonly heartbeat: Heartbeat,
    private readonly patience: number,
  ) {}

  /** Call every `HEARTBEAT_MS`. Returns how the engine has hung, if it has. `silentMs` is since its last message. */
  checkForHang(silentMs: number): string | undefined {
    const { beat } = this.heartbeat;
    const [stallLimitMs, loadingLimitMs] = [STALL_LIMIT_MS * this.patience, LOADING_LIMIT_MS * this.patience];
    this.stalledMs = beat === this.lastBeat ? this.stalledMs + HEARTBEAT_MS : 0;
    this.lastBeat = beat;
    this.runningMs += HEARTBEAT_MS;
    if (this.runningMs > SUSPICION_MS) this.lastSuspects = [];
    this.isStuckInPlugin = silentMs >= loadingLimitMs && this.heartbeat.isOpening;
    if (this.isStuckInPlugin) return STUCK;
    if (this.stalledMs < (beat === 0 ? loadingLimitMs : stallLimitMs)) return undefined;
    // If the control thread still answers, the stall is in the audio thread, and not a pause of the whole process.
    this.isStuckInPlugin = (beat === 0 || silentMs < stallLimitMs / 2) && this.heartbeat.activePlugin !== undefined;
    if (this.isStuckInPlugin) return STUCK;
    return beat !== 0 && silentMs >= stallLimitMs ? "has hung" : undefined;
  }

  /**
   * Call when the engine has ended. Returns whether a plug-in may be the cause. One that was running at a crash or hang
   * is blocked at once. One that was running when the engine was killed may be innocent, and is blocked only the second
   * time in a row. A plug-in can also corrupt memory, so two crashes in a row with no suspect block all of them.
   */
  onExit(signal: NodeJS.Signals | null): boolean {
    const { activePlugin, plugins } = this.heartbeat;
    const isCrash = CRASHES.some((crash) => crash === signal);
    const suspects = activePlugin === undefined ? plugins.filter(() => isCrash) : [activePlugin];
    const isCertain = activePlugin !== undefined && (isCrash || this.isStuckInPlugin);
    for (const each of suspects) if (isCertain || this.lastSuspects.includes(each)) this.blockedPlugins.add(each);
    const lastSuspects = suspects.filter((each) => !this.blockedPlugins.has(each));
    Object.assign(this, { lastSuspects, isStuckInPlugin: false, lastBeat: 0, stalledMs: 0, runningMs: 0 });
    this.heartbeat.clear();
    return suspects.length > 0;
  }
}
