/** The engine's watch on a client over TCP, where a pulled cable brings no error, and later delivers what it held up. */
import type { Socket } from "node:net";
import { type EngineRequest, LINK_MS } from "../protocol/messages.js";
import { abort, send } from "../protocol/socket.js";

/** Says whether a request is to be obeyed. */
export type Vet = (request: EngineRequest) => boolean;

/** How old a client's view may be when its change arrives. */
const STALE_MS = 500;

/**
 * The client sends each beat back, in order with its changes, so the last one dates them without a shared clock. Beats
 * are counted, and not time, so a pause of this thread is not blamed on the client. One late change ends the
 * connection: that also discards those behind it, lets go of what was held, and has the client mirror the mix afresh.
 */
export function keepWatch(socket: Socket, patience: number, onDropped: (why: string) => void): Vet {
  let sent = 0;
  let returned: number | undefined;
  const isBehind = (limitMs: number): boolean => (sent - (returned ?? 0)) * LINK_MS.beat > limitMs * patience;
  const drop = (why: string): void => {
    onDropped(why);
    abort(socket);
  };
  const beat = (): void => {
    if (socket.destroyed) return;
    if (isBehind(returned === undefined ? LINK_MS.greeting : LINK_MS.silence)) drop("it does not answer");
    else send(socket, { type: "beat", count: ++sent });
  };
  const timer = setInterval(beat, LINK_MS.beat);
  // Right behind the greeting.
  process.nextTick(beat);
  socket.on("close", () => clearInterval(timer));

  return (request) => {
    // The first beat waits behind the greeting, which for a large show takes a while to carry and to read.
    if (request.type === "beat") returned = returned === undefined ? sent : Math.max(returned, request.count);
    const isLate = request.type === "set" && returned !== undefined && isBehind(STALE_MS);
    if (isLate) drop("a change was held up on its way, and was not made");
    return !isLate;
  };
}
