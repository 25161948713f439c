import type { PluginFormat } from "../common/plugin.js";
import { custom } from "./custom.js";
import { ladspa } from "./ladspa.js";

/** The audio thread loads every format, so a format must import anything heavy only inside `describe`. */
export const PLUGIN_FORMATS: readonly PluginFormat[] = [ladspa, custom];

export function formatOf(id: string): PluginFormat {
  const format = PLUGIN_FORMATS.find((candidate) => candidate.id === id);
  if (!format) throw new Error(`No plug-in format has the id ${id}`);
  return format;
}
