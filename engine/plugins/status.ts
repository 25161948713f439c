/** The status of the plug-in behind an insert: whether it was found, whether it has failed, and its latency. */
import { LIMITS } from "../params/limits.js";
import { clamp } from "../params/value.js";
import { printable, quoted } from "../util/errors.js";
import { controlValues, type Plugin, type PluginFormat, type PluginSettings } from "./common/plugin.js";
import type { Trial } from "./scanner.js";
import { findPlugin, scan } from "./search.js";

export interface PluginStatus {
  /** Absent if the plug-in cannot run at all. */
  readonly plugin?: Plugin;
  latencyFrames: number;
  /** Why the plug-in is not running, as a sentence. */
  problem?: string;
  readonly isBlocked?: boolean;
}

export const clampLatency = (reported: number, rateHz: number): number =>
  clamp(Math.round(reported) || 0, 0, LIMITS.pathLatencySeconds * rateHz);

export const failureMessage = ({ plugin }: PluginSettings, cause: string): string =>
  `${quoted(plugin)} failed: ${printable(cause).replace(/\.$/, "")}.`;

/** The status of each insert that is running or blocked. A new trial must not replace it. */
const pinned = new WeakMap<PluginSettings, PluginStatus>();

/** Returns a trial for the scanner, or a sentence that says why the plug-in cannot be used. */
function trialOf(format: PluginFormat, settings: PluginSettings, rateHz: number): Trial | string {
  const plugin = findPlugin(format, settings.plugin);
  if (typeof plugin === "string") return plugin;
  return { plugin, values: controlValues(plugin, settings.controls, rateHz), rateHz };
}

/** Runs the trials of many inserts in one scanner process, so that `pluginStatusOf` finds them in the cache. */
export function runTrials(format: PluginFormat, inserts: readonly PluginSettings[], rateHz: number): void {
  const untried = inserts.filter((settings) => !pinned.has(settings));
  scan(untried.map((settings) => trialOf(format, settings, rateHz)).filter((trial) => typeof trial !== "string"));
}

/** Until the insert is in a mixer, its status comes from a trial with its present values. */
export function pluginStatusOf(format: PluginFormat, settings: PluginSettings, rateHz: number): PluginStatus {
  const known = pinned.get(settings);
  if (known) return known;
  const trial = trialOf(format, settings, rateHz);
  if (typeof trial === "string") return { latencyFrames: 0, problem: printable(trial) };
  const [{ latencyFrames = 0, failure: cause } = {}] = scan([trial]);
  if (cause !== undefined) return { latencyFrames: 0, problem: failureMessage(settings, cause) };
  return { plugin: trial.plugin, latencyFrames: clampLatency(latencyFrames, rateHz) };
}

export const isPinnedStatus = (settings: PluginSettings, status: PluginStatus): boolean =>
  pinned.get(settings) === status;

/** Keeps a plug-in from being loaded at all. Bypass is not enough, because a bypassed plug-in still runs. */
export function blockPlugin(settings: PluginSettings & { bypass: boolean }): void {
  const suspicion = `${quoted(settings.plugin)} is suspected of bringing the engine down.`;
  const problem = `${suspicion} Switching its bypass off tries it again.`;
  settings.bypass = true;
  pinned.set(settings, { latencyFrames: 0, problem, isBlocked: true });
}

export const isPluginBlocked = (settings: object): boolean => !!pinned.get(settings as PluginSettings)?.isBlocked;

export function unblockPlugin(settings: object): void {
  if (isPluginBlocked(settings)) pinned.delete(settings as PluginSettings);
}

/** Pins the status to the insert. The caller must then keep the returned object up to date. */
export function pinStatus(format: PluginFormat, settings: PluginSettings, rateHz: number): PluginStatus {
  const status = pluginStatusOf(format, settings, rateHz);
  pinned.set(settings, status);
  return status;
}
