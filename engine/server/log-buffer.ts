/** What the engine says in the terminal, kept a little while for screens too. */

import type { LogEntry } from "../protocol/messages.js";
import type { Logger } from "../storage/open-show.js";

const KEPT = 8;
/** A warning from a restart is made before any screen can be watching. */
const WARNING_LASTS_MS = 10_000;

export class LogBuffer implements Logger {
  private items: (LogEntry & { readonly atMs: number })[] = [];

  constructor(private readonly voice: Logger) {}

  readonly note = (text: string): void => this.say(text, false);
  readonly warn = (text: string): void => this.say(text, true);

  /** Returns what gives each item once, from now on. */
  follow(): () => LogEntry[] {
    const isOld = ({ isWarning, atMs }: LogBuffer["items"][number]): boolean =>
      !isWarning || performance.now() - atMs > WARNING_LASTS_MS;
    const told = new WeakSet(this.items.filter(isOld));
    return () => this.items.filter((item) => !told.has(item) && told.add(item));
  }

  private say(text: string, isWarning: boolean): void {
    this.voice[isWarning ? "warn" : "note"](text);
    this.items = [...this.items.slice(1 - KEPT), { type: "news", text, isWarning, atMs: performance.now() }];
  }
}
