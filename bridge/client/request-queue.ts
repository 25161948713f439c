import type { SetRequest, Spec } from "../../engine/portable.js";

/** This is more changes than many hands can make in the time that one answer takes. */
const MAX_UNANSWERED = 64;

/**
 * Changes for the engine, sent at once while it keeps up. When it is slow, only the newest number for each address
 * waits, so no backlog grows. Switches, choices and actions are all kept, in order.
 */
export class RequestQueue {
  private serial = 0;
  private unanswered: number[] = [];
  private readonly waiting = new Map<number, SetRequest>();
  /** By address, the serial of each waiting number that no action has followed. */
  private readonly replaceable = new Map<string, number>();

  /** `stamp` is called when a change is made, which may be long before it is sent. */
  constructor(
    private readonly send: (request: SetRequest) => void,
    private readonly stamp?: () => object,
  ) {}

  /** Returns the request's serial. */
  add(change: Omit<SetRequest, "type" | "serial">, kind: Spec["kind"]): number {
    const { address } = change;
    const serial = ++this.serial;
    // An action may use the values before it, as storing a preset does.
    if (kind === "action") this.replaceable.clear();
    if (kind === "number") {
      this.waiting.delete(this.replaceable.get(address) ?? 0);
      this.replaceable.set(address, serial);
    }
    this.waiting.set(serial, { type: "set", serial, ...change, ...this.stamp?.() });
    this.drain();
    return serial;
  }

  confirm(handled: number): void {
    this.unanswered = this.unanswered.filter((serial) => serial > handled);
    this.drain();
  }

  clear(): void {
    this.unanswered = [];
    this.waiting.clear();
    this.replaceable.clear();
  }

  private drain(): void {
    for (const [serial, request] of this.waiting) {
      if (this.unanswered.length >= MAX_UNANSWERED) return;
      this.waiting.delete(serial);
      this.unanswered.push(serial);
      this.send(request);
    }
  }
}
