import { once } from "node:events";
import { lstatSync, rmSync } from "node:fs";
import { connect, createServer, type Server } from "node:net";
import { causeOf, errorCode, UserError } from "../util/errors.js";

export async function isListening(path: string): Promise<boolean> {
  const probe = connect(path);
  return once(probe, "connect")
    .then(Boolean, () => false)
    .finally(() => probe.destroy());
}

/** Listens on a local socket. Removes a socket file that a dead engine has left at the path. */
export async function listenOnSocket(path: string): Promise<Server> {
  const attempt = async (): Promise<Server> => {
    const server = createServer().listen(path);
    await once(server, "listening");
    return server;
  };
  try {
    return await attempt();
  } catch (error) {
    if (errorCode(error) !== "EADDRINUSE") throw new UserError(`${path}: cannot listen here: ${causeOf(error)}.`);
  }
  if (await isListening(path))
    throw new UserError(`${path}: another engine is running here. Stop it, or use --socket.`);
  if (!lstatSync(path).isSocket()) throw new UserError(`${path}: this file is not a socket. Choose another --socket.`);
  rmSync(path);
  return attempt();
}
