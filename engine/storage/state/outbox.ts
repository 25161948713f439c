/** Sends updates in order. A small one goes at once; many megabytes go in batches, with other work in between. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { StateUpdate } from "./stored-state.js";

const BATCH_LENGTH = 256 * 1024;

/** May return a promise that resolves when the updates have left this process. */
export type UpdateSender = (updates: readonly StateUpdate[]) => unknown;

export class Outbox {
  /** Present while a large batch is on its way. */
  private sending?: Promise<void>;
  private readonly queue: StateUpdate[] = [];

  constructor(private readonly sendBatch: UpdateSender) {}

  get isBusy(): boolean {
    return this.sending !== undefined;
  }

  send(updates: readonly StateUpdate[]): void {
    this.queue.push(...updates);
    if (this.sending || this.queue.length === 0) return;
    let [count, length] = [0, 0];
    for (const update of this.queue) {
      if (length >= BATCH_LENGTH) break;
      length += "text" in update ? update.text.length : 0;
      count += 1;
    }
    const sent = this.sendBatch(this.queue.splice(0, count));
    if (length >= BATCH_LENGTH) this.sending = this.sendRestAfter(sent);
  }

  async drain(): Promise<void> {
    while (this.sending) await this.sending;
  }

  private async sendRestAfter(sent: unknown): Promise<void> {
    await sent;
    await nextTurn();
    this.sending = undefined;
    this.send([]);
  }
}
