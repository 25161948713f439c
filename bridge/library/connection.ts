/** A running console, as promises and callbacks. */
import { asapScheduler, distinctUntilChanged, filter, map, merge, observeOn, Subscription, startWith } from "rxjs";
import { type Spec, UserError } from "../../engine/portable.js";
import type { EngineClient } from "../client/engine-client.js";
import { Addresses } from "./addresses.js";
import { Calls } from "./calls.js";
import type { Connection, Value } from "./types.js";

export function connectionTo(client: EngineClient, timeoutMs: number): Connection {
  // In this order, so that a call which has waited finds the new addresses.
  const addresses = new Addresses(client);
  const calls = new Calls(client, timeoutMs);
  const watches = new Subscription();
  const checkOpen = (address: string): void => {
    if (watches.closed) throw new UserError(`${address}: the connection has been closed.`);
  };
  const change = async (written: string, isAction: boolean, valueFor: (spec: Spec) => unknown): Promise<void> => {
    checkOpen(written);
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
      checkOpen(address);
      let value: Value | undefined;
      const send = (): undefined => {
        value = addresses.read(addresses.find(address).address);
      };
      await calls.add({ address, isRepeatable: true, send });
      return value as Value;
    },
    set: (address, value) => change(address, false, () => value),
    trigger: (address, argument = "") => change(address, true, (spec) => ("takes" in spec ? argument : true)),
    watch(written, listener) {
      checkOpen(written);
      const { address } = addresses.find(written);
      const watching = merge(client.changes$.pipe(filter((changed) => changed === address)), client.meters$)
        .pipe(
          startWith(address),
          map(() => addresses.read(address)),
          filter((value) => value !== undefined),
          distinctUntilChanged(),
          // A listener may call back in, which the desk does not expect while it stores a value.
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
