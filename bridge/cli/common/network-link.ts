/** The link between two machines, as the command line sets it up and announces it. */
import { join } from "node:path";
import { endpointText, type Link, UserError } from "../../../engine/remote.js";
import { addressesBehind } from "../../transports/addresses.js";
import { type EngineFlags, type RemoteFlags, TOKEN_VARIABLE } from "./options.js";
import { note } from "./output.js";
import { keptSecret, newSecret } from "./secrets.js";

const TOKEN_BYTES = 16;

/** Where the engine is to listen, if anywhere. `--new-token` revokes the old token either way. */
export function linkIn(folder: string, { listen, newToken, patience }: EngineFlags): Link | undefined {
  if (!listen && !newToken) return undefined;
  const token = keptSecret(join(folder, "bridge-token"), newSecret(TOKEN_BYTES), newToken, "The bridges' token");
  return listen && { ...listen, token, patience };
}

export function announceLink({ host, port, token }: Link): void {
  for (const each of addressesBehind(host) ?? [host]) {
    note(`front of house: lockstep bridge --engine ${endpointText({ host: each, port })} --token ${token}`);
  }
}

/** The engine that a bridge is to reach over TCP, if any. */
export function linkFrom({ engine, token }: RemoteFlags, patience: number): Link | undefined {
  if (!engine) {
    if (token !== undefined)
      throw new UserError("--token is for an engine on another machine. Add --engine HOST:PORT.");
    return undefined;
  }
  const given = (token ?? process.env[TOKEN_VARIABLE])?.trim();
  if (given) return { ...engine, token: given, patience };
  throw new UserError(
    `the engine at ${endpointText(engine)} needs the token that it prints as it starts. Give it with --token, or in ${TOKEN_VARIABLE}.`,
  );
}
