/** The library's calls that await an answer. They keep their order, and wait for an engine that is restarting. */
import { PANIC_ADDRESS, UserError } from "../../engine/portable.js";
import type { EngineClient } from "../client/engine-client.js";

export interface Call {
  readonly address: string;
  /** Whether the call may be sent again if the engine ended before it answered. */
  readonly isRepeatable: boolean;
  /** Called only while the engine is connected. Returns the request's serial, or nothing if the call is complete. */
  send(onRefused: (reason: string) => void): number | undefined;
}

interface PendingCall extends Call {
  serial?: number;
  /** The client's count just after the call was sent. */
  panicCount?: number;
  settle(error?: unknown): void;
}

export class CallQueue {
  private readonly pending = new Map<PendingCall, Promise<void>>();
  private readonly bySerial = new Map<number | undefined, PendingCall>();

  constructor(
    private readonly client: EngineClient,
    private readonly timeoutMs: number,
  ) {
    client.tracks$.subscribe(() => {
      for (const call of this.pending.keys()) if (call.serial === undefined) this.send(call);
    });
    client.answered$.subscribe((serial) => this.bySerial.get(serial)?.settle());
    client.lost$.subscribe(() => {
      this.bySerial.clear();
      for (const call of this.pending.keys()) {
        // Sending this again could undo a later panic, which overtook it.
        const isOvertaken = call.address === PANIC_ADDRESS && (call.panicCount ?? Infinity) < client.panicCount;
        if (isOvertaken) call.settle();
        else if (call.isRepeatable) call.serial = undefined;
        else if (call.serial !== undefined) this.giveUp(call, "the engine ended before it answered");
      }
    });
  }

  add(call: Call): Promise<void> {
    const pending: PendingCall = { ...call, settle() {} };
    const done = new Promise<void>((resolve, reject) => {
      const cause = `the engine has not answered for ${this.timeoutMs / 1000} s`;
      const timer = setTimeout(() => this.giveUp(pending, cause), this.timeoutMs);
      pending.settle = (error) => {
        clearTimeout(timer);
        this.pending.delete(pending);
        this.bySerial.delete(pending.serial);
        if (error) reject(error);
        else resolve();
      };
    });
    this.pending.set(pending, done);
    if (this.client.isConnected) this.send(pending);
    return done;
  }

  async finish(): Promise<void> {
    await Promise.allSettled(this.pending.values());
  }

  private send(call: PendingCall): void {
    try {
      call.serial = call.send((reason) => call.settle(new UserError(reason)));
      call.panicCount = this.client.panicCount;
      if (call.serial === undefined) call.settle();
      else this.bySerial.set(call.serial, call);
    } catch (error) {
      call.settle(error);
    }
  }

  private giveUp(call: PendingCall, cause: string): void {
    const message =
      call.serial === undefined
        ? 'the engine is not running. See what "lockstep start" has printed.'
        : `${cause}, so this may or may not have been done.`;
    call.settle(new UserError(`${call.address}: ${message}`));
  }
}
