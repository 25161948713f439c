/** Lists this machine's plug-ins for the web UI. The search takes seconds, so another process does it. */
import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { promisify } from "node:util";
import type { InsertKind } from "../../../engine/index.js";
import type { PluginLabel } from "../protocol/messages.js";

const MAX_LIST_BYTES = 64 * 1024 * 1024;

let search: Promise<PluginLabel[]> | undefined;

async function runSearch(): Promise<PluginLabel[]> {
  const args = [createRequire(import.meta.url).resolve("#cli"), "plugins", "--json"];
  const { stdout } = await promisify(execFile)(process.execPath, args, { maxBuffer: MAX_LIST_BYTES });
  return (JSON.parse(stdout) as InsertKind[]).flatMap(({ type, plugin, about, widths }) =>
    plugin === undefined || widths.length === 0 ? [] : [{ type, plugin, about }],
  );
}

/** Calls that overlap share one search. */
export function findPlugins(): Promise<PluginLabel[]> {
  search ??= runSearch().finally(() => {
    search = undefined;
  });
  return search;
}
