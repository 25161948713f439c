/** Works out the show that an engine starts with, from its file, its saved state, or both. */
import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { DEFAULT_RATE_HZ } from "../params/limits.js";
import { isAdjustable, type Value } from "../params/parameter.js";
import { blockPlugin } from "../plugins/status.js";
import { parametersOf } from "../session/addresses/parameters.js";
import { createRuntimeState, type RuntimeState } from "../session/addresses/runtime-state.js";
import { copyShow, isSame } from "../show/data/plain-data.js";
import { readShow, readShowText } from "../show/load.js";
import { locateAllInserts } from "../show/routing/insert-chains.js";
import type { Show } from "../show/schema/show.js";
import type { ShowText } from "../show/show-file.js";
import { causeOf, ignoreErrors, printable } from "../util/errors.js";
import type { Logger } from "../util/logger.js";
import { ShowSource } from "./show-source.js";
import { decodeState, type SavedState } from "./state-file.js";
import type { StateFolder } from "./state-folder.js";

/** The supervisor's copy of the previous engine's values. It is newer than the saved state, and has the solos too. */
export interface Mirror {
  readonly atMs: number;
  readonly values: ReadonlyMap<string, Value>;
  /** An encoded state that could not be written to disk. */
  readonly unsaved?: Uint8Array;
}

export interface OpenShowOptions extends Logger {
  readonly path: string;
  readonly folder: StateFolder;
  readonly isFresh: boolean;
  readonly mirror?: Mirror;
  /** The addresses of plug-ins that have just crashed or hung the engine. */
  readonly blockedPlugins?: readonly string[];
}

export interface OpenedShow {
  readonly show: Show;
  readonly runtime: RuntimeState;
  readonly source: ShowSource;
  /** Present if the show was read from its file, and not resumed from a saved state. */
  readonly file?: ShowText;
}

/** A mirror is ignored if it is this much older than the saved state, as when the supervisor was not listening. */
const MIRROR_SLACK_MS = 1000;

function applyMirror({ show, runtime }: OpenedShow, { values }: Mirror): void {
  // During a fade the saved state has the targets, and the mirror only the values so far, so the saved state wins.
  const isFading = values.get("/scene/fading");
  for (const { address, spec, holder, key, isRuntimeOnly, isPolled } of parametersOf(show, DEFAULT_RATE_HZ, runtime)) {
    if (isFading && !isRuntimeOnly) continue;
    const isStored = isPolled ? isRuntimeOnly && spec.kind !== "action" : isAdjustable(spec);
    if (isStored) holder[key] = values.get(address) ?? holder[key] ?? spec.default;
  }
  runtime.scene = String(values.get("/scene/recall") || runtime.scene);
}

function blockPlugins(show: Show, addresses: readonly string[], warn: Logger["warn"]): void {
  for (const address of new Set(addresses)) {
    const insert = locateAllInserts(show).find(({ id, name }) => `/tracks/${id}/${name}` === address)?.insert;
    if (insert && "plugin" in insert) blockPlugin(insert as never);
    else warn(`${address} is suspected of bringing the engine down, and is no longer in the show.`);
  }
}

/** Writes the saved mix out as a show, if it differs from `base`, the file that it started from. */
function backUpIfChanged(saved: SavedState, base: Show | undefined, why: string, options: OpenShowOptions): void {
  const { folder, note, warn } = options;
  try {
    if (!isSame(base, saved.show)) note(`${why} The saved mix is kept as ${folder.backUp(saved)}`);
  } catch (error) {
    warn(`${why} The saved mix cannot be kept: ${causeOf(error)}`);
  }
}

function fromFile(saved: SavedState | undefined, options: OpenShowOptions): OpenedShow {
  const { path, isFresh } = options;
  const file = readShowText(path);
  const show = readShow(file);
  const why = isFresh ? "starting fresh." : `the state was that of ${printable(saved?.path ?? "")}.`;
  if (saved) backUpIfChanged(saved, new ShowSource(saved.path, saved.text).base, why, options);
  return { show, runtime: createRuntimeState(), source: new ShowSource(path, file.text, copyShow(show)), file };
}

function fromState(saved: SavedState, { path, folder, mirror, note }: OpenShowOptions): OpenedShow {
  const { show, scene, panic, savedAtMs, text } = saved;
  const when = new Date(savedAtMs).toLocaleString("sv");
  if (!mirror) note(`resumed the mix that was saved at ${when} in ${folder.path}. --fresh starts from the file.`);
  return { show, runtime: { ...createRuntimeState(), scene, panic }, source: new ShowSource(path, text) };
}

function withFileChanges(opened: OpenedShow, saved: SavedState, options: OpenShowOptions): OpenedShow {
  let { show } = opened;
  if (!existsSync(options.path)) options.warn(`${options.path} has gone. /show/save writes it again.`);
  try {
    opened.source.mergeChanges(show, (next) => {
      options.note(`${options.path} has changed since. Its changes are applied on top of the saved mix.`);
      backUpIfChanged(saved, opened.source.base, "both have changed.", options);
      show = next;
    });
  } catch (error) {
    options.warn(`${causeOf(error)}\nThe saved mix runs without the file's changes.`);
  }
  return { ...opened, show };
}

/** Whether a saved state belongs to a show file. A file that has only been moved is still the same show. */
function isStateOf({ path, text }: SavedState, file: string): boolean {
  return ignoreErrors(() => path === resolve(file) || text === readShowText(file).text) ?? false;
}

export function openShow(options: OpenShowOptions): OpenedShow {
  const { path, folder, isFresh, mirror, blockedPlugins = [], warn } = options;
  const saved = (mirror?.unsaved && decodeState(Buffer.from(mirror.unsaved))) || folder.load(warn);
  const resumed = saved && !isFresh && isStateOf(saved, path) ? saved : undefined;
  let opened = resumed ? fromState(resumed, options) : fromFile(saved, options);
  if (mirror && mirror.atMs + MIRROR_SLACK_MS >= (resumed?.savedAtMs ?? 0)) applyMirror(opened, mirror);
  if (resumed) opened = withFileChanges(opened, resumed, options);
  blockPlugins(opened.show, [...(resumed?.banned ?? []), ...blockedPlugins], warn);
  if (opened.runtime.panic) warn("the panic mute is on, so every output is silent. /panic 0 ends it.");
  return opened;
}
