/** Live alignment of all the groups of a mixer. */
import type { Mixer } from "../mixer/mixer.js";
import type { Impulses } from "../protocol/messages.js";
import { isGroupListening } from "../show/schema/align.js";
import { causeOf } from "../util/errors.js";
import type { Analyser } from "./analyser.js";
import { GroupListener, type ListenerContext } from "./group-listener.js";

export class LiveAlignment {
  private listeners: GroupListener[] = [];
  private syncedCaptures?: object;
  private readonly context: ListenerContext;

  constructor(
    private readonly mixer: Mixer,
    analyser: Analyser,
    note: (message: string) => void,
  ) {
    this.context = { rateHz: mixer.tree.rateHz, analyser, note, set: (address, value) => mixer.set(address, value) };
    this.syncListeners();
  }

  get pictures(): Impulses[] {
    return this.listeners.flatMap(({ pictures }) => pictures);
  }

  /** Call at least once a second, just after a commit of the mixer. Its changes take effect at the next commit. */
  poll(): void {
    try {
      this.syncListeners();
      for (const listener of this.listeners) listener.poll();
      for (const result of this.context.analyser.take()) {
        this.listeners.find(({ runId }) => runId === result.runId)?.applyResult(result);
      }
    } catch (error) {
      this.stopAll(causeOf(error));
    }
  }

  private syncListeners(): void {
    const { captures, tree } = this.mixer;
    if (this.syncedCaptures === captures.byGroup) return;
    this.syncedCaptures = captures.byGroup;
    const old = this.listeners;
    this.listeners = [...captures.byGroup].flatMap(([id, { capture }]) => {
      const group = tree.show.align.get(id);
      const kept = old.find((listener) => listener.capture === capture && listener.group === group);
      return kept ?? (group ? new GroupListener(id, group, capture, this.context) : []);
    });
    for (const listener of old) if (!this.listeners.includes(listener)) listener.close();
  }

  private stopAll(cause: string): void {
    const { set, note } = this.context;
    for (const [id, group] of this.mixer.tree.show.align) {
      if (!isGroupListening(group)) continue;
      set(`/align/${id}/stop`, true);
      set(`/align/${id}/follow`, false);
      note(`align ${id}: it has stopped listening, and keeps its correction: ${cause}`);
    }
  }
}
