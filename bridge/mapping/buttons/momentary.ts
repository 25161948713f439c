/** Parameters that momentary buttons are holding. Each goes back to what it was when the last of them is let go. */
import { skip, take } from "rxjs";
import type { Value } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import { apply, type Context } from "../view/context.js";

const holdsOn = new WeakMap<EngineClient, Map<string, { readonly before: Value; buttons: number }>>();

/** Returns what lets go. */
export function hold(context: Context, address: string, before: Value, value: Value): () => void {
  const { client } = context;
  const holds = holdsOn.get(client) ?? new Map();
  const held = holds.get(address) ?? { before, buttons: 0 };
  holdsOn.set(client, holds.set(address, held));
  held.buttons += 1;
  apply(context, address, value, held.before);
  return () => {
    if (--held.buttons > 0) return;
    holds.delete(address);
    // An engine that is restarting comes back with the button still down, so it is told then.
    client.tracks$
      .pipe(skip(client.isConnected ? 0 : 1), take(1))
      .subscribe(() => apply(context, address, held.before));
  };
}
