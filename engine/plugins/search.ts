/** Finds the plug-ins on this machine. Only the scanner process loads them, and its results are cached. */
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { join, parse } from "node:path";
import { listFolder } from "../system/home-folder.js";
import { quoted } from "../util/errors.js";
import { getOrInsert } from "../util/maps.js";
import { matchName, suggestion } from "../util/suggest.js";
import { fitsTrack, type Plugin, type PluginFormat } from "./common/plugin.js";
import { formatOf, PLUGIN_FORMATS } from "./formats/index.js";
import type { ScanJob, ScanResult } from "./scanner.js";

const SCAN_TIMEOUT_SECONDS = 5;
const MAX_RESULTS_BYTES = 64 * 1024 * 1024;

function filesOf(format: PluginFormat): string[] {
  return format.folders().flatMap((folder) =>
    listFolder(folder)
      .filter((name) => format.filePattern.test(name))
      .map((name) => join(folder, name)),
  );
}

/** Returns the results of the first jobs, and always at least one. */
function runScanner(jobs: readonly ScanJob[]): ScanResult[] {
  const scanner = createRequire(import.meta.url).resolve("#scanner");
  const { output, signal, status, error } = spawnSync(process.execPath, [scanner], {
    input: JSON.stringify(jobs),
    stdio: ["pipe", "ignore", "ignore", "pipe"],
    timeout: SCAN_TIMEOUT_SECONDS * 1000,
    killSignal: "SIGKILL",
    maxBuffer: MAX_RESULTS_BYTES,
  });
  const lines = (output?.[3]?.toString() ?? "").split("\n").slice(0, -1);
  // Only the first job is blamed for a crash or a timeout. A later job may have failed because of an earlier one.
  if (lines.length > 0) return lines.map((line) => JSON.parse(line));
  const crash = signal ? `it crashed (${signal})` : `it ended the process (exit code ${status})`;
  const stopped = error && signal ? `it did not answer within ${SCAN_TIMEOUT_SECONDS} s` : error?.message;
  return [{ failure: stopped ?? crash }];
}

const cache = new Map<string, ScanResult>();

export type ScanCache = readonly (readonly [job: string, result: ScanResult])[];

const survivesRestart = (job: ScanJob): boolean => "plugin" in job || !formatOf(job.formatId).isEditable;

/** The results to hand to the next engine, because scanning again would be the slowest part of a restart. */
export const exportScanCache = (): ScanCache => [...cache].filter(([job]) => survivesRestart(JSON.parse(job)));

export function importScanCache(known: ScanCache): void {
  for (const [job, result] of known) cache.set(job, result);
}

/** Returns a result for each job. A job that is in the cache is not run again. */
export function scan(jobs: readonly ScanJob[]): ScanResult[] {
  const cachedResult = (job: ScanJob): ScanResult | undefined => cache.get(JSON.stringify(job));
  const distinct = [...new Map(jobs.map((job) => [JSON.stringify(job), job])).values()];
  for (let pending = distinct.filter((job) => !cachedResult(job)); pending.length > 0; ) {
    const found = runScanner(pending);
    for (const [index, result] of found.entries()) cache.set(JSON.stringify(pending[index]), result);
    pending = pending.slice(found.length);
  }
  return jobs.map((job) => cachedResult(job) ?? {});
}

interface PluginList {
  /** If two plug-ins have the same name, only the first that is found is listed. */
  readonly plugins: readonly Plugin[];
  readonly failures: readonly string[];
}

function scanFormat(formatId: string, files: readonly string[] = filesOf(formatOf(formatId))): PluginList {
  const found = scan(files.map((file) => ({ formatId, file })));
  const all = found.flatMap(({ plugins = [] }) => plugins);
  return {
    plugins: all.filter((plugin) => all.find(({ name }) => name === plugin.name) === plugin),
    failures: found.flatMap(({ failure }, index) => (failure === undefined ? [] : [`${files[index]}: ${failure}`])),
  };
}

/** Scans every format, with the user's own plug-ins first. */
export const scanAllFormats = (): PluginList[] =>
  PLUGIN_FORMATS.toSorted((a, b) => Number(b.isEditable) - Number(a.isEditable)).map(({ id }) => scanFormat(id));

function search(format: PluginFormat, name: string): Plugin | string {
  const { id, isNamedAfterFile } = format;
  const files = filesOf(format);
  const fileNames = files.map((file) => parse(file).name);
  const named = files.filter((_, index) => fileNames[index] === matchName(name, [...new Set(fileNames)]));
  const { plugins, failures } = scanFormat(id, isNamedAfterFile ? named : files);
  const names = plugins.map((plugin) => plugin.name);
  const plugin = plugins[names.indexOf(matchName(name, names) ?? "")];
  if (plugin && fitsTrack(plugin)) return plugin;
  if (plugin) return `${quoted(name)} has ${plugin.inputs} inputs and ${plugin.outputs} outputs, which fits no track.`;
  if (isNamedAfterFile && failures[0]) return `${failures[0].replace(/\.$/, "")}.`;
  const unloaded = failures.length > 0 ? ' Some files there did not load; "lockstep plugins" says why.' : "";
  const hint = suggestion(name, isNamedAfterFile ? fileNames : names);
  return `there is no plug-in ${quoted(name)} in ${format.folders().join(", ")}.${hint}${unloaded}`;
}

const searched = new Map<string, Plugin | string>();

/** Returns the plug-in, or a sentence that says why it cannot be used. */
export function findPlugin(format: PluginFormat, name: string): Plugin | string {
  const key = JSON.stringify([format.id, name, format.folders()]);
  return getOrInsert(searched, key, () => search(format, name));
}
