/** Detects a dead or slow TCP client. Unplugging the network gives no error, and delivers old changes later. */
import type { Socket } from "node:net";
import { type EngineRequest, TCP_LINK_MS } from "../protocol/messages.js";
import { resetSocket, sendMessage } from "../protocol/socket.js";

/** Returns whether a request should be carried out. */
export type RequestFilter = (request: EngineRequest) => boolean;

/** A change that took longer than this to arrive is refused. */
const STALE_MS = 500;

/**
 * The client echoes each beat in order with its changes, so the last echo dates them without a shared clock. Beats are
 * counted, not time, so a pause of this thread is not blamed on the client. One late change closes the socket. That
 * discards the changes behind it, releases held buttons, and makes the client fetch the whole mix again.
 */
export function startKeepAlive(socket: Socket, patience: number, onDropped: (why: string) => void): RequestFilter {
  let sent = 0;
  let echoed: number | undefined;
  const isBehind = (limitMs: number): boolean => (sent - (echoed ?? 0)) * TCP_LINK_MS.beat > limitMs * patience;
  const drop = (why: string): void => {
    onDropped(why);
    resetSocket(socket);
  };
  const beat = (): void => {
    if (socket.destroyed) return;
    if (isBehind(echoed === undefined ? TCP_LINK_MS.greeting : TCP_LINK_MS.silence)) drop("it does not answer");
    else sendMessage(socket, { type: "beat", count: ++sent });
  };
  const timer = setInterval(beat, TCP_LINK_MS.beat);
  // The first beat is sent straight after `Hello`.
  process.nextTick(beat);
  socket.on("close", () => clearInterval(timer));

  return (request) => {
    // The first echo is not counted as late: it waits behind `Hello`, which is slow to send and read for a large show.
    if (request.type === "beat") echoed = echoed === undefined ? sent : Math.max(echoed, request.count);
    const isLate = request.type === "set" && echoed !== undefined && isBehind(STALE_MS);
    if (isLate) drop("a change was held up on its way, and was not made");
    return !isLate;
  };
}
