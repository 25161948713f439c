/** Keeps a running show, its state folder and its file in step. */
import { unblockPlugin } from "../plugins/status.js";
import type { Parameter } from "../session/addresses/parameters.js";
import { SHOW_ACTIONS } from "../session/addresses/session-specs.js";
import { MAX_LOGGED_ADDRESSES } from "../session/edit/editor.js";
import { sceneWarnings } from "../session/scene-actions.js";
import type { Session } from "../session/session.js";
import { copyShow } from "../show/data/plain-data.js";
import { INSERT } from "../show/schema/declarations.js";
import type { Show } from "../show/schema/show.js";
import { causeOf } from "../util/errors.js";
import type { ShowSource } from "./file/show-source.js";
import type { StateFolder } from "./state-folder.js";
import { type SaverOptions, StateSaver } from "./state-saver.js";

export class ShowStorage {
  readonly saver: StateSaver;
  private readonly stopWatching?: () => void;
  private fileWork = Promise.resolve();

  /** With `isWritable` false, as for the demo, the show file is neither watched nor saved. */
  constructor(
    private readonly tree: Session,
    private readonly source: ShowSource,
    private readonly folder: StateFolder,
    private readonly logger: SaverOptions,
    isWritable: boolean,
  ) {
    this.saver = new StateSaver(tree, source, folder, logger);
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
  }

  /** Resolves once every change is on the disk, or has failed to get there. */
  async close(): Promise<void> {
    this.stopWatching?.();
    // The state is saved first, because work on the show file may take seconds.
    await this.saver.flush();
    await this.fileWork;
    await this.saver.close();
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
    const { tree, source, saver, logger } = this;
    source.checkCanSave();
    this.queue(async () => {
      await this.mergeFileChanges();
      saver.commit();
      const wanted = tree.fades.withEndValues(() => copyShow(tree.show));
      await source.save(wanted, saver.receipt);
      saver.commit();
      logger.note(`${source.path}: saved.`);
    }, "The file has not been saved.");
    return [];
  }

  private warnAboutScenes(): void {
    for (const warning of sceneWarnings(this.tree)) this.logger.warn(warning);
  }
}
