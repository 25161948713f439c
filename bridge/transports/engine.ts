/** The socket to the engine. */
import { connect, type Socket } from "node:net";
import { Observable, repeat } from "rxjs";
import { type EngineMessage, type EngineRequest, receive, send } from "../../engine/remote.js";

export type LinkEvent = EngineMessage | { readonly type: "lost" };

export interface EngineLink {
  readonly events$: Observable<LinkEvent>;
  send(request: EngineRequest): void;
}

const RETRY_MS = 50;
/** The greeting of the largest show is below this. */
const MAX_MESSAGE_LENGTH = 256 * 1024 * 1024;

/** Keeps trying for as long as it is subscribed to. */
export function linkToEngine(path: string): EngineLink {
  let current: Socket | undefined;
  const connection$ = new Observable<LinkEvent>((subscriber) => {
    const socket = connect(path);
    current = socket;
    receive(socket, MAX_MESSAGE_LENGTH, (message) => subscriber.next(message as EngineMessage));
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      subscriber.next({ type: "lost" });
      subscriber.complete();
    });
    return () => socket.destroy();
  });
  return {
    events$: connection$.pipe(repeat({ delay: RETRY_MS })),
    send(request) {
      const socket = current;
      if (!socket) return;
      // What arrived together leaves in one write, and so lands in one block.
      socket.cork();
      send(socket, request);
      process.nextTick(() => socket.uncork());
    },
  };
}
