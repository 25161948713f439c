/** Finds the socket of the console that a program wants to connect to. */
import { readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { causeOf, errorCode, isListening, listFolder, socketPath, UserError } from "../../engine/remote.js";
import type { ConnectOptions } from "./types.js";

/** `lockstep start` names its socket after its process id, and writes that id into its state folder's lock file. */
async function socketOfState(folder: string): Promise<string> {
  let pid = "";
  try {
    pid = readFileSync(join(folder, "lock"), "utf8").trim();
  } catch (error) {
    if (errorCode(error) !== "ENOENT") throw new UserError(`${folder}: ${causeOf(error)}. Give the console's socket.`);
  }
  if (/^\d+$/.test(pid) && (await isListening(socketPath(pid)))) return socketPath(pid);
  throw new UserError(
    `${folder}: no "lockstep start" is running with this state folder. If one has --socket, give that instead.`,
  );
}

/** Throws if several consoles are running, because a guess could change the wrong one in mid-show. */
async function onlySocket(): Promise<string> {
  const usual = socketPath();
  const folder = usual.slice(0, -basename(usual).length);
  const paths = listFolder(folder)
    .map((name) => folder + name)
    .filter((path) => path === socketPath(/(\d+)(\.sock)?$/.exec(path)?.[1]));
  // A console that was killed leaves its socket behind.
  const answers = await Promise.all(paths.map(isListening));
  const [path, ...others] = paths.filter((_, index) => answers[index]);
  if (path === undefined) {
    throw new UserError('no console is running. Run "lockstep start", or give the socket of one that has --socket.');
  }
  if (others.length === 0) return path;
  throw new UserError(`several consoles are running. Give the socket of one: ${[path, ...others].join(", ")}.`);
}

export async function findSocket({ socket, state }: ConnectOptions): Promise<string> {
  return socket ?? (state === undefined ? onlySocket() : socketOfState(state));
}
