/** Implements the library's `Connection` on top of an `EngineClient`. */
import { asapScheduler, distinctUntilChanged, filter, map, merge, observeOn, Subscription, startWith } from "rxjs";
import { type Spec, UserError } from "../../engine/portable.js";
import type { EngineClient } from "../client/engine-client.js";
import { Addresses } from "./addresses.js";
import { CallQueue } from "./call-queue.js";
import type { Connection, Value } from "./types.js";

export function connectionTo(client: EngineClient, timeoutMs: number): Connection {
  // `Addresses` subscribes first, so that a call which has waited for a restart finds the new addresses.
  const addresses = new Addresses(client);
  const calls = new CallQueue(client, timeoutMs);
  const watches = new Subscription();
  const throwIfClosed = (address: string): void => {
    if (watches.closed) throw new UserError(`${address}: the connection has been closed.`);
  };
  const request = async (written: string, isAction: boolean, valueFor: (spec: Spec) => unknown): Promise<void> => {
    throwIfClosed(written);
    const send = (onRefused: (reason: string) => void): number => {
      const { address, spec } = addresses.find(written);
      if (!spec) throw new UserError(`${address} can be read, but not set.`);
      if ((spec.kind === "action") !== isAction) {
        throw new UserError(`${address} is ${isAction ? "a value. Use set" : "an action. Use trigger"}.`);
      }
      const value = valueFor(spec);
      if (typeof value === "number" || typeof value === "boolean" || typeof value === "string") {
        return client.set(address, value, onRefused);
      }
      throw new UserError(`${address} takes one number, switch or word.`);
    };
    await calls.add({ address: written, isRepeatable: !isAction, send });
  };

  return {
    get isConnected() {
      return client.isConnected && !watches.closed;
    },
    addresses: () => addresses.list(),
    async get(address) {
      throwIfClosed(address);
      let value: Value | undefined;
      const send = (): undefined => {
        value = addresses.read(addresses.find(address).address);
      };
      await calls.add({ address, isRepeatable: true, send });
      return value as Value;
    },
    set: (address, value) => request(address, false, () => value),
    trigger: (address, argument = "") => request(address, true, (spec) => ("takes" in spec ? argument : true)),
    watch(written, listener) {
      throwIfClosed(written);
      const { address } = addresses.find(written);
      const watching = merge(client.watch(address), client.meters$)
        .pipe(
          startWith(address),
          map(() => addresses.read(address)),
          filter((value) => value !== undefined),
          distinctUntilChanged(),
          // Deferred, because a listener may call `set`, which the client does not expect while it stores a value.
          observeOn(asapScheduler),
        )
        .subscribe((value) => listener(value));
      watches.add(watching);
      return () => watching.unsubscribe();
    },
    async close() {
      watches.unsubscribe();
      await calls.finish();
      client.close();
    },
  };
}
