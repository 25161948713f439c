import { connect, type Socket } from "node:net";
import { Observable, repeat } from "rxjs";
import {
  type EngineMessage,
  type EngineRequest,
  receiveMessages,
  sendMessage,
  type TcpLink,
} from "../../engine/remote.js";
import { type EngineConnection, type LinkLoss, RemoteConnection } from "./remote-engine.js";

export type LinkEvent = EngineMessage | ({ readonly type: "lost" } & LinkLoss);

export interface EngineLink {
  readonly events$: Observable<LinkEvent>;
  send(request: EngineRequest): void;
  /** Returns extra fields for each change, from which the other end can tell that the change was delayed. */
  stamp?(): object;
}

const RETRY_MS = { local: 50, remote: 250 } as const;
/** The `hello` message of the largest show is shorter than this. */
const MAX_MESSAGE_LENGTH = 256 * 1024 * 1024;

const localConnection = (path: string): EngineConnection => ({
  socket: connect(path),
  handleMessage: (message) => message as EngineMessage,
});

/** `endpoint` is a local socket's path, or a remote engine. The link reconnects while `events$` has a subscriber. */
export function linkToEngine(endpoint: string | TcpLink): EngineLink {
  const isLocal = typeof endpoint === "string";
  let current: Socket | undefined;
  const connection$ = new Observable<LinkEvent>((subscriber) => {
    const connection: EngineConnection = isLocal ? localConnection(endpoint) : new RemoteConnection(endpoint);
    const { socket } = connection;
    current = isLocal ? socket : undefined;
    receiveMessages(socket, MAX_MESSAGE_LENGTH, (message) => {
      const event = connection.handleMessage(message);
      if (!event) return;
      // A remote socket takes requests only from now on, so that none gets into the handshake.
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
      // Requests that are made together leave in one write, so the engine applies them in one block.
      socket.cork();
      sendMessage(socket, request);
      process.nextTick(() => socket.uncork());
    },
  };
}
