/** Sends and receives messages on a socket, as one line of JSON each. */
import { mkdirSync, statSync } from "node:fs";
import type { Socket } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { ignoreErrors, prefixErrors } from "../util/errors.js";
import type { Handshake } from "./handshake.js";
import { type EngineMessage, type EngineRequest, parseMessage } from "./messages.js";

type Message = EngineMessage | EngineRequest | Handshake;

export const encodeMessage = (message: Message): string => `${JSON.stringify(message)}\n`;

export function sendMessage(socket: Socket, message: Message): void {
  socket.write(encodeMessage(message));
}

/** Closes a TCP socket and discards its unsent data, which after a plain close the system would still deliver. */
export function resetSocket(socket: Socket): void {
  if (socket.connecting || socket.destroyed || socket.writableEnded) socket.destroy();
  else socket.resetAndDestroy();
}

/** Calls `onMessage` for each line. A line that is not JSON, or grows too long before it ends, closes the socket. */
export function receiveMessages(socket: Socket, maxLineLength: number, onMessage: (message: unknown) => void): void {
  let pending = "";
  socket.setEncoding("utf8").on("data", (text: string) => {
    const lines = text.split("\n");
    lines[0] = pending + lines[0];
    pending = lines.pop() ?? "";
    if (pending.length > maxLineLength) socket.destroy();
    for (const line of lines) {
      const message = ignoreErrors(() => parseMessage(line));
      if (message === undefined) socket.destroy();
      if (!socket.destroyed) onMessage(message);
    }
  });
}

/** The path of a socket. On Linux and macOS only this user can reach it. */
export function socketPath(name = "engine"): string {
  if (process.platform === "win32") return `\\\\.\\pipe\\lockstep-${name}`;
  const uid = process.getuid?.();
  const folder = join(tmpdir(), `lockstep-${uid}`);
  prefixErrors(folder, () => {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    if (statSync(folder).uid !== uid) throw new Error("the folder belongs to another user. Remove it, or set TMPDIR.");
  });
  return join(folder, `${name}.sock`);
}
