/** The page, as the command line sets it up and announces it. */
import { join } from "node:path";
import { isLoopback } from "../../web/server/auth.js";
import type { PageOptions, PageServer } from "../../web/server/serve.js";
import { type BridgeFlags, type EngineFlags, USUAL_HTTP_PORT } from "./options.js";
import { note } from "./output.js";
import { keptSecret, newSecret } from "./secrets.js";

/** What the tokens are made from. Once the page is on the network it is kept, so that links outlast a restart. */
export function secretIn(folder: string, { httpHost, httpName, newToken }: BridgeFlags & EngineFlags): string {
  if (isLoopback(httpHost) && httpName === undefined && !newToken) return newSecret();
  return keptSecret(join(folder, "page-secret"), newSecret(), newToken, "The page's links");
}

/** `lastPort` is where it was before a restart, and where the open pages are looking for it. */
export function pageOptions(flags: BridgeFlags, secret: string, lastPort?: number): PageOptions | undefined {
  const { http, httpHost: host, httpName: name } = flags;
  if (http === false) return undefined;
  const isPortLoose = lastPort !== undefined || http === undefined;
  return { host, name, secret, port: lastPort ?? http ?? USUAL_HTTP_PORT, isPortLoose };
}

export async function announcePage({ links, isOpen }: PageServer): Promise<void> {
  for (const link of links) note(`page: ${link}`);
  if (!isOpen) return;
  const { renderUnicodeCompact } = await import("uqr");
  note(renderUnicodeCompact(links[0] ?? "", { border: 2 }));
  note("This link gives the whole console. Its Share view has one for each musician.");
}
