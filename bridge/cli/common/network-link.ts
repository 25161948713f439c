/** The TCP link between a bridge and an engine on two machines: its flags, its token and its log entry. */
import { join } from "node:path";
import { endpointText, type Link, UserError } from "../../../engine/remote.js";
import { addressesBehind } from "../../transports/ip-addresses.js";
import { type EngineFlags, type RemoteEngineFlags, TOKEN_VARIABLE } from "./options.js";
import { note } from "./output.js";
import { newSecret, storedSecret } from "./secrets.js";

const TOKEN_BYTES = 16;

/** Where the engine listens for bridges, if it does. `--new-token` replaces the token even without `--listen`. */
export function linkIn(folder: string, { listen, newToken, patience }: EngineFlags): Link | undefined {
  if (!listen && !newToken) return undefined;
  const token = storedSecret(join(folder, "bridge-token"), newSecret(TOKEN_BYTES), newToken, "The bridges' token");
  return listen && { ...listen, token, patience };
}

export function announceLink({ host, port, token }: Link): void {
  for (const each of addressesBehind(host) ?? [host]) {
    note(`front of house: lockstep bridge --engine ${endpointText({ host: each, port })} --token ${token}`);
  }
}

/** The link to the engine that `--engine` names, if that flag was given. */
export function linkToRemoteEngine({ engine, token }: RemoteEngineFlags, patience: number): Link | undefined {
  if (!engine && token === undefined) return undefined;
  if (!engine) throw new UserError("--token is for an engine on another machine. Add --engine HOST:PORT.");
  const given = (token ?? process.env[TOKEN_VARIABLE])?.trim();
  if (given) return { ...engine, token: given, patience };
  throw new UserError(
    `the engine at ${endpointText(engine)} needs the token that it prints as it starts. Give it with --token, or in ${TOKEN_VARIABLE}.`,
  );
}
