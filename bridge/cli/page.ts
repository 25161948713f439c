/** The page, as the command line sets it up and announces it. */
import { randomBytes } from "node:crypto";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { at, causeOf } from "../../engine/remote.js";
import { isLoopback } from "../web/server/gate.js";
import type { PageOptions, PageServer } from "../web/server/serve.js";
import { type BridgeFlags, USUAL_HTTP_PORT } from "./options.js";
import { note, warn } from "./output.js";

const SECRET_BYTES = 32;

export const newSecret = (): string => randomBytes(SECRET_BYTES).toString("hex");

/** What the tokens are made from. Once the page is on the network it is kept, so that links outlast a restart. */
export function secretIn(
  folder: string,
  { httpHost, httpName, newToken }: BridgeFlags & { newToken?: boolean },
): string {
  const [path, secret] = [join(folder, "page-secret"), newSecret()];
  if (isLoopback(httpHost) && httpName === undefined && !newToken) return secret;
  try {
    const kept = !newToken && existsSync(path) ? readFileSync(path, "utf8").trim() : "";
    if (kept.length === secret.length) return kept;
    at(path, () => writeFileSync(path, secret, { mode: 0o600 }));
  } catch (error) {
    warn(`${causeOf(error)}. The page's links will not outlast this run.`);
  }
  return secret;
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
