/** Finds the plug-ins on this machine. Nothing is loaded here until the scanner has survived it. */
import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { homedir } from "node:os";
import { delimiter, join, parse, resolve } from "node:path";
import { homeFolder, namesIn } from "../system/home-folder.js";
import { LINUX_LIBRARY_FOLDERS, macLibrary } from "../system/native.js";
import { forThisSystem } from "../system/platform.js";
import { quoted } from "../util/errors.js";
import { spelling, suggestion } from "../util/suggest.js";
import { fits, type Plugin, type PluginKind } from "./common/plugin.js";
import type { Errand, Finding } from "./scanner.js";

const SCAN_TIMEOUT_SECONDS = 5;
const MAX_FINDINGS_BYTES = 64 * 1024 * 1024;

const { APPDATA, CommonProgramFiles } = process.env;
const USUAL_LADSPA_FOLDERS = [
  join(homedir(), ".ladspa"),
  ...forThisSystem({
    linux: LINUX_LIBRARY_FOLDERS.map((folder) => join(folder, "ladspa")),
    darwin: [
      ...[homedir(), "/"].map((root) => join(root, "Library/Audio/Plug-Ins/LADSPA")),
      ...macLibrary("ladspa").slice(1),
    ],
    win32: [APPDATA, CommonProgramFiles].flatMap((folder) => (folder ? [join(folder, "LADSPA")] : [])),
  }),
];

const FILE_NAMES: Readonly<Record<PluginKind, RegExp>> = { ladspa: /\.(so|dylib|dll)$/i, custom: /\.([cm]?js|wasm)$/i };

function foldersOf(kind: PluginKind): string[] {
  if (kind === "custom") return [homeFolder("plugins")];
  const listed = process.env.LADSPA_PATH?.split(delimiter).filter(Boolean) ?? [];
  return listed.length > 0 ? listed.map((folder) => resolve(folder)) : USUAL_LADSPA_FOLDERS;
}

function filesOf(kind: PluginKind): string[] {
  return foldersOf(kind).flatMap((folder) =>
    namesIn(folder)
      .filter((name) => FILE_NAMES[kind].test(name))
      .map((name) => join(folder, name)),
  );
}

/** The findings for at least the first errand. */
function runScanner(errands: readonly Errand[]): Finding[] {
  const { output, signal, status, error } = spawnSync(
    process.execPath,
    [createRequire(import.meta.url).resolve("#scanner")],
    {
      input: JSON.stringify(errands),
      stdio: ["pipe", "ignore", "ignore", "pipe"],
      timeout: SCAN_TIMEOUT_SECONDS * 1000,
      killSignal: "SIGKILL",
      maxBuffer: MAX_FINDINGS_BYTES,
    },
  );
  const lines = (output?.[3]?.toString() ?? "").split("\n").slice(0, -1);
  // Only an errand that came first is blamed: a later one may be paying for the time or the damage of another.
  if (lines.length > 0) return lines.map((line) => JSON.parse(line));
  const crash = signal ? `it crashed (${signal})` : `it ended the process (exit code ${status})`;
  const stopped = error && signal ? `it did not answer within ${SCAN_TIMEOUT_SECONDS} s` : error?.message;
  return [{ failure: stopped ?? crash }];
}

const findings = new Map<string, Finding>();

export type Findings = readonly (readonly [errand: string, finding: Finding])[];

/** To look again would be the slowest part of a restart. The user's own files may have been edited, and are read anew. */
export const lastingFindings = (): Findings => [...findings].filter(([errand]) => JSON.parse(errand).kind !== "custom");

export function trustFindings(known: Findings): void {
  for (const [errand, finding] of known) findings.set(errand, finding);
}

/** Each errand is carried out once. */
export function scan(errands: readonly Errand[]): Finding[] {
  const findingFor = (errand: Errand): Finding | undefined => findings.get(JSON.stringify(errand));
  const distinct = [...new Map(errands.map((errand) => [JSON.stringify(errand), errand])).values()];
  for (let open = distinct.filter((errand) => !findingFor(errand)); open.length > 0; ) {
    const found = runScanner(open);
    for (const [index, finding] of found.entries()) findings.set(JSON.stringify(open[index]), finding);
    open = open.slice(found.length);
  }
  return errands.map((errand) => findingFor(errand) ?? {});
}

export interface Survey {
  /** Of two with one name, the first that is found. */
  readonly plugins: readonly Plugin[];
  readonly failures: readonly string[];
}

export function survey(kind: PluginKind, files: readonly string[] = filesOf(kind)): Survey {
  const found = scan(files.map((file) => ({ kind, file })));
  const all = found.flatMap(({ plugins = [] }) => plugins);
  return {
    plugins: all.filter((plugin) => all.find(({ name }) => name === plugin.name) === plugin),
    failures: found.flatMap(({ failure }, index) => (failure === undefined ? [] : [`${files[index]}: ${failure}`])),
  };
}

/** The plug-in, or else why there is none, as a sentence. */
function search(kind: PluginKind, name: string): Plugin | string {
  const files = filesOf(kind);
  // One of the user's own is named after its file, so the others need not be run to find it.
  const fileNames = files.map((file) => parse(file).name);
  const named = files.filter((_, index) => fileNames[index] === spelling(name, [...new Set(fileNames)]));
  const { plugins, failures } = survey(kind, kind === "custom" ? named : files);
  const names = plugins.map((plugin) => plugin.name);
  const plugin = plugins[names.indexOf(spelling(name, names) ?? "")];
  if (plugin && fits(plugin)) return plugin;
  if (plugin) return `${quoted(name)} has ${plugin.inputs} inputs and ${plugin.outputs} outputs, which fits no track.`;
  if (kind === "custom" && failures[0]) return `${failures[0].replace(/\.$/, "")}.`;
  const unloaded = failures.length > 0 ? ' Some files there did not load; "lockstep plugins" says why.' : "";
  const hint = suggestion(name, kind === "custom" ? fileNames : names);
  return `there is no plug-in ${quoted(name)} in ${foldersOf(kind).join(", ")}.${hint}${unloaded}`;
}

const searched = new Map<string, Plugin | string>();

export function findPlugin(kind: PluginKind, name: string): Plugin | string {
  const key = JSON.stringify([kind, name, foldersOf(kind)]);
  const result = searched.get(key) ?? search(kind, name);
  searched.set(key, result);
  return result;
}
