/** The web UI's secret, its server's options and its log entries, from the command line's flags. */
import { isLoopback } from "../../web/server/auth.js";
import type { WebUiOptions, WebUiServer } from "../../web/server/serve.js";
import { type BridgeFlags, DEFAULT_HTTP_PORT, type EngineFlags } from "./options.js";
import { note } from "./output.js";
import { newSecret, storedSecret } from "./secrets.js";

/** The secret behind the access links. It is stored if the web UI is on the network, so they outlast a restart. */
export function webUiSecret(folder: string, { httpHost, httpName, newToken }: BridgeFlags & EngineFlags): string {
  if (isLoopback(httpHost) && httpName === undefined && !newToken) return newSecret();
  return storedSecret(folder, "page-secret", newSecret(), newToken, "The web UI's access links");
}

/** `lastPort` is the port that was used before a restart, where open browsers will try to reconnect. */
export function webUiOptions(flags: BridgeFlags, secret: string, lastPort?: number): WebUiOptions | undefined {
  const { http, httpHost: host, httpName: name } = flags;
  if (http === false) return undefined;
  const allowsAnyPort = lastPort !== undefined || http === undefined;
  return { host, name, secret, port: lastPort ?? http ?? DEFAULT_HTTP_PORT, allowsAnyPort };
}

export async function announceWebUi({ links, isOnNetwork }: WebUiServer): Promise<void> {
  for (const link of links) note(`page: ${link}`);
  if (!isOnNetwork) return;
  const { renderUnicodeCompact } = await import("uqr");
  note(renderUnicodeCompact(links[0] ?? "", { border: 2 }));
  note("This access link gives the whole console. Its Share view has one for each musician.");
}
