/** Keeps a running show, its state folder and its file in step. */
import { resolve } from "node:path";
import { isPluginBlocked, unblockPlugin } from "../plugins/status.js";
import type { Parameter } from "../session/addresses/parameters.js";
import { ROOT_SPECS, SHOW_ACTIONS } from "../session/addresses/session-specs.js";
import { sceneWarnings } from "../session/scene-actions.js";
import type { Session } from "../session/session.js";
import { copyShow } from "../show/data/plain-data.js";
import { locateAllInserts } from "../show/routing/insert-chains.js";
import { INSERT } from "../show/schema/declarations.js";
import type { Show } from "../show/schema/show.js";
import { causeOf } from "../util/errors.js";
import type { Logger } from "../util/logger.js";
import type { ShowSource } from "./show-source.js";
import { type SavedState, StateEncoder } from "./state-file.js";
import type { StateFolder } from "./state-folder.js";

/** From the start of one save to that of the next, while changes keep coming. */
const SAVE_PERIOD_MS = 250;
const MAX_LOGGED_ADDRESSES = 4;

export class ShowStorage {
  /** The encoded state, while it cannot be written to disk. `onUnsavedChange` is called when this changes. */
  unsaved?: Uint8Array;
  private readonly encoder = new StateEncoder();
  private readonly stopWatching?: () => void;
  private isDirty = false;
  private saving?: Promise<void>;
  private timer?: NodeJS.Timeout;
  private dueAtMs = 0;
  private failure?: string;
  private revision?: number;
  private fileWork = Promise.resolve();

  /** With `isWritable` false, as for the demo, the show file is neither watched nor saved. */
  constructor(
    private readonly tree: Session,
    private readonly source: ShowSource,
    private readonly folder: StateFolder,
    private readonly logger: Logger & { onUnsavedChange?(): void },
    isWritable: boolean,
  ) {
    tree.listeners.add(({ values }) => this.onParametersChanged(values));
    // Switching bypass off unblocks a plug-in. Only a user's change comes here, never a scene recall.
    tree.handlers.set(INSERT.bypass, (isOn, parameter) => {
      if (!isOn && parameter.location) unblockPlugin(parameter.location.insert);
      return tree.write(parameter, isOn);
    });
    if (isWritable) {
      tree.handlers.set(SHOW_ACTIONS.save, () => this.saveFile());
      this.stopWatching = source.watch(() =>
        this.queue(() => this.mergeFileChanges(), "The running mix stays as it is."),
      );
    }
    this.warnAboutScenes();
    this.markDirty();
  }

  /** Resolves once every change is on the disk, or has failed to get there. */
  async close(): Promise<void> {
    this.stopWatching?.();
    // The state is saved first, because work on the show file may take seconds.
    await this.flush();
    await this.fileWork;
    await this.flush();
    clearTimeout(this.timer);
  }

  private async flush(): Promise<void> {
    await this.saving;
    if (this.isDirty) await this.save();
  }

  private get state(): SavedState {
    const { show, runtime } = this.tree;
    const blocked = locateAllInserts(show).filter(({ insert }) => isPluginBlocked(insert));
    const banned = blocked.map(({ id, name }) => `/tracks/${id}/${name}`);
    const { path, text } = this.source;
    const { scene, panic } = runtime;
    return { savedAtMs: Date.now(), path: resolve(path), text, show, scene, panic, banned };
  }

  private onParametersChanged(touched: readonly Parameter[]): void {
    const { tree, encoder } = this;
    for (const { track } of touched) if (track !== undefined) encoder.invalidate(tree.show.tracks.get(track));
    // An action may touch no parameter, and still change which scene is current.
    if (touched.length === 0 || touched.some(({ isRuntimeOnly, spec }) => !isRuntimeOnly || spec === ROOT_SPECS.panic))
      this.markDirty();
  }

  private markDirty(): void {
    this.isDirty = true;
    if (!this.saving) this.timer ??= setTimeout(() => void this.save(), Math.max(0, this.dueAtMs - performance.now()));
  }

  private async save(): Promise<void> {
    const { encoder, folder, logger, tree } = this;
    clearTimeout(this.timer);
    Object.assign(this, { timer: undefined, isDirty: false, dueAtMs: performance.now() + SAVE_PERIOD_MS });
    if (this.revision !== tree.revision) encoder.invalidate();
    this.revision = tree.revision;
    const parts = tree.fades.withEndValues(() => encoder.encode(this.state));
    const succeed = (): void => {
      if (this.failure === undefined) return;
      Object.assign(this, { failure: undefined, unsaved: undefined });
      logger.note("the mix is being saved again.");
      logger.onUnsavedChange?.();
    };
    const fail = (error: unknown): void => {
      const cause = causeOf(error);
      if (cause !== this.failure) logger.warn(`${folder.path}: the mix cannot be saved: ${cause}. It keeps trying.`);
      Object.assign(this, { failure: cause, isDirty: true, unsaved: Buffer.concat(parts) });
      logger.onUnsavedChange?.();
    };
    this.saving = folder.save(parts).then(succeed, fail);
    await this.saving;
    this.saving = undefined;
    if (this.isDirty) this.markDirty();
  }

  /** Runs work on the show file one job at a time. `consequence` ends the warning if the job fails. */
  private queue(work: () => Promise<void>, consequence: string): void {
    this.fileWork = this.fileWork.then(work).catch((error) => this.logger.warn(`${causeOf(error)}\n${consequence}`));
  }

  private async mergeFileChanges(): Promise<void> {
    const { tree, source, logger } = this;
    await source.readAhead();
    const { show, editor } = tree;
    const apply = (next: Show): void => {
      const old = copyShow(show);
      const touched = tree.notify(editor.edit("the file's changes", next));
      const addresses = touched.length <= MAX_LOGGED_ADDRESSES ? touched.map(({ address }) => address) : [];
      const moved = addresses.length > 0 ? ` to ${addresses.join(", ")}` : "";
      logger.note(`${source.path}: its changes are applied${moved}. /undo takes them back.`);
      // A text editor that opened the file before the last /show/save would silently remove the newer scenes.
      if (show.scenes.length < old.scenes.length) this.backUp(old);
    };
    if (source.mergeChanges(show, apply)) this.warnAboutScenes();
  }

  private backUp(show: Show): void {
    const { folder, source, logger } = this;
    const path = folder.unusedPath("kept", "yaml");
    this.queue(async () => {
      await source.copyTo(path, show);
      logger.note(`the scenes that it removed are kept in ${path}`);
    }, "The scenes that the file removed have not been kept, but /undo brings them back.");
  }

  private saveFile(): Parameter[] {
    const { tree, source, logger } = this;
    source.checkCanSave();
    this.queue(async () => {
      await this.mergeFileChanges();
      await source.save(tree.fades.withEndValues(() => copyShow(tree.show)));
      this.markDirty();
      logger.note(`${source.path}: saved.`);
    }, "The file has not been saved.");
    return [];
  }

  private warnAboutScenes(): void {
    for (const warning of sceneWarnings(this.tree)) this.logger.warn(warning);
  }
}
