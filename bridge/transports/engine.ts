/** The socket to the engine. */
import { connect, type Socket } from "node:net";
import { Observable, repeat } from "rxjs";
import { type EngineMessage, type EngineRequest, type Link, receive, send } from "../../engine/remote.js";
import { type Connection, type Loss, RemoteConnection } from "./remote-engine.js";

export type LinkEvent = EngineMessage | ({ readonly type: "lost" } & Loss);

export interface EngineLink {
  readonly events$: Observable<LinkEvent>;
  send(request: EngineRequest): void;
  /** Fields for each change to carry, by which the other end can tell that it has been held up. */
  stamp?(): object;
}

const RETRY_MS = { local: 50, remote: 250 } as const;
/** The greeting of the largest show is below this. */
const MAX_MESSAGE_LENGTH = 256 * 1024 * 1024;

const localConnection = (path: string): Connection => ({
  socket: connect(path),
  sift: (message) => message as EngineMessage,
});

/** `place` is a socket's path, or an engine on another machine. Keeps trying for as long as it is subscribed to. */
export function linkToEngine(place: string | Link): EngineLink {
  const isLocal = typeof place === "string";
  let current: Socket | undefined;
  const connection$ = new Observable<LinkEvent>((subscriber) => {
    const connection: Connection = isLocal ? localConnection(place) : new RemoteConnection(place);
    const { socket } = connection;
    current = isLocal ? socket : undefined;
    receive(socket, MAX_MESSAGE_LENGTH, (message) => {
      const event = connection.sift(message);
      if (!event) return;
      // Not before, or a request could get into the handshake.
      current = socket;
      subscriber.next(event);
    });
    socket.on("error", () => socket.destroy());
    socket.on("close", () => {
      subscriber.next({ type: "lost", ...connection.loss });
      subscriber.complete();
    });
    return () => socket.destroy();
  });
  return {
    events$: connection$.pipe(repeat({ delay: isLocal ? RETRY_MS.local : RETRY_MS.remote })),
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
