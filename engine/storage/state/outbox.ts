/** Sends updates in order. A small one goes at once; many megabytes go in batches, with other work in between. */
import { setImmediate as nextTurn } from "node:timers/promises";
import type { StateUpdate } from "./stored-state.js";

const BATCH_LENGTH = 256 * 1024;

export const lengthOf = (update: StateUpdate): number => ("text" in update ? update.text.length : 0);

/** May return a promise that resolves when the receiver is ready for more. */
export type UpdateSender = (updates: readonly StateUpdate[]) => unknown;

export class Outbox {
  /** Present while a large batch is on its way. */
  private sending?: Promise<void>;
  private queue: StateUpdate[] = [];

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
      length += lengthOf(update);
      count += 1;
    }
    const sent = this.sendBatch(this.queue.splice(0, count));
    if (length >= BATCH_LENGTH) this.sending = this.sendRestAfter(sent);
  }

  /** Holds back all updates until `promise` has resolved, unless they are being held back already. */
  waitFor(promise: Promise<unknown>): void {
    this.sending ??= this.sendRestAfter(promise);
  }

  /** Drops these blobs if they have not been sent yet. */
  withdraw(ids: ReadonlySet<string>): void {
    this.queue = this.queue.filter((update) => update.type !== "blob" || !ids.has(update.id));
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
