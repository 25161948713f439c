/** How the plug-in behind an insert is doing: whether it is there, whether it has failed, and its latency. */
import { causeOf, printable, quoted } from "../../files/errors.js";
import { DEFAULT_RATE_HZ, LIMITS } from "../../show/declarations.js";
import type { Value } from "../../show/parameter.js";
import { clamp } from "../../show/value.js";
import { tryOut } from "./guests.js";
import { controlValues, type Plugin, type PluginKind } from "./plugin.js";
import { findPlugin, trialFailure } from "./search.js";

export interface PluginSettings {
  readonly plugin: string;
  readonly controls: Readonly<Record<string, Value>>;
}

const framesFrom = (reported: number, rateHz: number): number =>
  clamp(Math.round(reported) || 0, 0, LIMITS.pathLatencySeconds * rateHz);

export class Standing {
  /** Absent if it cannot run at all. */
  readonly plugin?: Plugin;
  /** A sentence. */
  trouble?: string;
  private reportedFrames?: number;
  private probe?: { readonly of: string; readonly frames: number };

  constructor(
    kind: PluginKind,
    private readonly settings: PluginSettings,
  ) {
    const found = findPlugin(kind, settings.plugin);
    if (typeof found === "string") {
      this.trouble = printable(found);
      return;
    }
    const failure = trialFailure(found, controlValues(found, settings.controls, DEFAULT_RATE_HZ));
    if (failure === undefined) this.plugin = found;
    else this.fail(failure);
  }

  fail(cause: string): void {
    this.trouble = `${quoted(this.settings.plugin)} failed: ${printable(cause).replace(/\.$/, "")}.`;
  }

  /** Takes the word of the instance that is running. Returns whether that is news. */
  report(reported: number, rateHz: number): boolean {
    const before = this.reportedFrames;
    this.reportedFrames = framesFrom(reported, rateHz);
    return this.reportedFrames !== before;
  }

  /** Until an instance runs, a spare one is asked. */
  latencyFrames(rateHz: number): number {
    const { plugin, reportedFrames } = this;
    if (reportedFrames !== undefined || !plugin?.reportsLatency) return reportedFrames ?? 0;
    const values = controlValues(plugin, this.settings.controls, rateHz);
    const of = [rateHz, ...values].join();
    if (this.probe?.of !== of) this.probe = { of, frames: this.ask(plugin, values, rateHz) };
    return this.probe.frames;
  }

  private ask(plugin: Plugin, values: readonly number[], rateHz: number): number {
    try {
      return framesFrom(tryOut(plugin, values, rateHz), rateHz);
    } catch (error) {
      this.fail(causeOf(error));
      return 0;
    }
  }
}

const standings = new WeakMap<PluginSettings, Standing>();

export function standingOf(kind: PluginKind, settings: PluginSettings): Standing {
  const standing = standings.get(settings) ?? new Standing(kind, settings);
  standings.set(settings, standing);
  return standing;
}
