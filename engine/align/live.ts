/** Live alignment of all the groups of a mixer. */

import type { Mixer } from "../mixer/mixer.js";
import type { Impulses } from "../protocol/messages.js";
import { isListening } from "../show/schema/align.js";
import { causeOf } from "../util/errors.js";
import type { Analyst } from "./analyst.js";
import { Listener, type ListenerContext } from "./listener.js";

export class LiveAlignment {
  private listeners: Listener[] = [];
  private followed?: object;
  private readonly context: ListenerContext;

  constructor(
    private readonly mixer: Mixer,
    analyst: Analyst,
    note: (message: string) => void,
  ) {
    this.context = { rateHz: mixer.tree.rateHz, analyst, note, set: (address, value) => mixer.set(address, value) };
    this.followGroups();
  }

  get pictures(): Impulses[] {
    return this.listeners.flatMap(({ pictures }) => pictures);
  }

  /** Call it at least once a second, just after a commit. What it sets is heard after the next. */
  poll(): void {
    try {
      this.followGroups();
      for (const listener of this.listeners) listener.poll();
      for (const finding of this.context.analyst.take()) {
        this.listeners.find(({ hearing }) => hearing === finding.hearing)?.heed(finding);
      }
    } catch (error) {
      this.giveUp(causeOf(error));
    }
  }

  private followGroups(): void {
    const { captures, tree } = this.mixer;
    if (this.followed === captures.byGroup) return;
    this.followed = captures.byGroup;
    const old = this.listeners;
    this.listeners = [...captures.byGroup].flatMap(([id, { capture }]) => {
      const group = tree.show.align.get(id);
      const kept = old.find((listener) => listener.capture === capture && listener.group === group);
      return kept ?? (group ? new Listener(id, group, capture, this.context) : []);
    });
    for (const listener of old) if (!this.listeners.includes(listener)) listener.close();
  }

  private giveUp(cause: string): void {
    const { set, note } = this.context;
    for (const [id, group] of this.mixer.tree.show.align) {
      if (!isListening(group)) continue;
      set(`/align/${id}/stop`, true);
      set(`/align/${id}/follow`, false);
      note(`align ${id}: it has stopped listening, and keeps its correction: ${cause}`);
    }
  }
}
