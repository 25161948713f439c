/** Live alignment of all the groups of a mixer. */
import type { Impulses } from "../control/protocol.js";
import { causeOf } from "../files/errors.js";
import type { GroupCapture } from "../mixer/capture.js";
import type { Mixer } from "../mixer/mixer.js";
import { isListening } from "../show/align.js";
import type { Value } from "../show/parameter.js";
import type { Analyst } from "./analyst.js";
import { Listener } from "./listener.js";

export class LiveAlignment {
  private readonly listeners: Listener[];
  private readonly touched: string[] = [];

  constructor(
    private readonly mixer: Mixer,
    private readonly analyst: Analyst,
    private readonly note: (message: string) => void,
  ) {
    const { show, rateHz } = mixer.tree;
    const context = { rateHz, analyst, note, set: (address: string, value: Value) => this.set(address, value) };
    this.listeners = [...show.align].map(
      ([id, group]) => new Listener(id, group, mixer.captures.get(id) as GroupCapture, context),
    );
  }

  get pictures(): Impulses[] {
    return this.listeners.flatMap(({ pictures }) => pictures);
  }

  /** Call it at least once a second. Returns the addresses that it has set, which are heard after the next commit. */
  poll(): string[] {
    try {
      for (const listener of this.listeners) listener.poll();
      for (const finding of this.analyst.take()) {
        this.listeners.find(({ hearing }) => hearing === finding.hearing)?.heed(finding);
      }
    } catch (error) {
      this.giveUp(causeOf(error));
    }
    return this.touched.splice(0);
  }

  private set(address: string, value: Value): void {
    this.touched.push(...this.mixer.set(address, value));
  }

  private giveUp(cause: string): void {
    for (const [id, group] of this.mixer.tree.show.align) {
      if (!isListening(group)) continue;
      this.set(`/align/${id}/stop`, true);
      this.set(`/align/${id}/follow`, false);
      this.note(`align ${id}: it has stopped listening, and keeps its correction: ${cause}`);
    }
  }
}
