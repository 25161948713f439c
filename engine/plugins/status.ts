/** How the plug-in behind an insert is doing: whether it is there, whether it has failed, and its latency. */

import { LIMITS } from "../params/limits.js";
import type { Value } from "../params/parameter.js";
import { clamp } from "../params/value.js";
import { printable, quoted } from "../util/errors.js";
import { controlValues, type Plugin, type PluginKind } from "./common/plugin.js";
import type { Trial } from "./scanner.js";
import { findPlugin, scan } from "./search.js";

export interface PluginSettings {
  readonly plugin: string;
  readonly controls: Readonly<Record<string, Value>>;
}

export interface PluginStatus {
  /** Absent if it cannot run at all. */
  readonly plugin?: Plugin;
  latencyFrames: number;
  /** A sentence. */
  trouble?: string;
  readonly isBlocked?: boolean;
}

export const framesFrom = (reported: number, rateHz: number): number =>
  clamp(Math.round(reported) || 0, 0, LIMITS.pathLatencySeconds * rateHz);

export const failure = ({ plugin }: PluginSettings, cause: string): string =>
  `${quoted(plugin)} failed: ${printable(cause).replace(/\.$/, "")}.`;

/** For the inserts that are in a mixer, where only the running instance has news. */
const settled = new WeakMap<PluginSettings, PluginStatus>();

/** Or else why there is nothing to try. */
function trialOf(kind: PluginKind, settings: PluginSettings, rateHz: number): Trial | string {
  const plugin = findPlugin(kind, settings.plugin);
  if (typeof plugin === "string") return plugin;
  return { plugin, values: controlValues(plugin, settings.controls, rateHz), rateHz };
}

/** Tries many at once, which takes one process and not one each. */
export function tryAll(kind: PluginKind, inserts: readonly PluginSettings[], rateHz: number): void {
  const untried = inserts.filter((settings) => !settled.has(settings));
  scan(untried.map((settings) => trialOf(kind, settings, rateHz)).filter((trial) => typeof trial !== "string"));
}

/** Until the insert is in a mixer, this is what a trial with its present values shows. */
export function statusOf(kind: PluginKind, settings: PluginSettings, rateHz: number): PluginStatus {
  const known = settled.get(settings);
  if (known) return known;
  const trial = trialOf(kind, settings, rateHz);
  if (typeof trial === "string") return { latencyFrames: 0, trouble: printable(trial) };
  const [{ latency = 0, failure: cause } = {}] = scan([trial]);
  if (cause !== undefined) return { latencyFrames: 0, trouble: failure(settings, cause) };
  return { plugin: trial.plugin, latencyFrames: framesFrom(latency, rateHz) };
}

export const isSettledOn = (settings: PluginSettings, standing: PluginStatus): boolean =>
  settled.get(settings) === standing;

/** Keeps a plug-in from being loaded at all: a bypassed one would still run. */
export function blockPlugin(settings: PluginSettings & { bypass: boolean }): void {
  const trouble = `${quoted(settings.plugin)} is suspected of bringing the engine down.`;
  settings.bypass = true;
  settled.set(settings, {
    latencyFrames: 0,
    trouble: `${trouble} Switching its bypass off tries it again.`,
    isBlocked: true,
  });
}

export const isBanned = (settings: object): boolean => !!settled.get(settings as PluginSettings)?.isBlocked;

export function unblockPlugin(settings: object): void {
  if (isBanned(settings)) settled.delete(settings as PluginSettings);
}

/** From here on the standing is the caller's to keep up. */
export function settle(kind: PluginKind, settings: PluginSettings, rateHz: number): PluginStatus {
  const standing = statusOf(kind, settings, rateHz);
  settled.set(settings, standing);
  return standing;
}
