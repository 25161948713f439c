/** The TCP link between a bridge and an engine on two machines: its flags, its token and its log entry. */
import { endpointText, type TcpLink, UserError } from "../../../engine/remote.js";
import { reachableAddresses } from "../../transports/ip-addresses.js";
import { type EngineFlags, type RemoteEngineFlags, TOKEN_VARIABLE } from "./options.js";
import { note } from "./output.js";
import { newSecret, storedSecret } from "./secrets.js";

const TOKEN_BYTES = 16;

/** Where the engine listens for bridges, if it does. `--new-token` replaces the token even without `--listen`. */
export function listeningLink(folder: string, { listen, newToken, patience }: EngineFlags): TcpLink | undefined {
  if (!listen && !newToken) return undefined;
  const token = storedSecret(folder, "bridge-token", newSecret(TOKEN_BYTES), newToken, "The bridges' token");
  return listen && { ...listen, token, patience };
}

export function announceLink({ host, port, token }: TcpLink): void {
  for (const each of reachableAddresses(host) ?? [host]) {
    note(`front of house: lockstep bridge --engine ${endpointText({ host: each, port })} --token ${token}`);
  }
}

/** The link to the engine that `--engine` names, if that flag was given. */
export function linkToRemoteEngine({ engine, token }: RemoteEngineFlags, patience: number): TcpLink | undefined {
  if (!engine && token === undefined) return undefined;
  if (!engine) throw new UserError("--token is for an engine on another machine. Add --engine HOST:PORT.");
  const given = (token ?? process.env[TOKEN_VARIABLE])?.trim();
  if (given) return { ...engine, token: given, patience };
  throw new UserError(
    `the engine at ${endpointText(engine)} needs the token that it prints as it starts. Give it with --token, or in ${TOKEN_VARIABLE}.`,
  );
}
