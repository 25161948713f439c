/** Keeps a running show, its state folder and its file in step. */
import { resolve } from "node:path";
import { isBanned, unblockPlugin } from "../plugins/status.js";
import type { Parameter } from "../session/addresses/listing.js";
import { GENERAL, SHOW_OPERATIONS } from "../session/addresses/operations.js";
import { sceneCautions } from "../session/scene-actions.js";
import type { Session } from "../session/session.js";
import { copyOf } from "../show/data/containers.js";
import { placesOf } from "../show/routing/insert-chains.js";
import { INSERT } from "../show/schema/declarations.js";
import type { Show } from "../show/schema/show.js";
import { causeOf } from "../util/errors.js";
import type { Logger } from "./open-show.js";
import type { ShowSource } from "./show-file.js";
import { type State, StateEncoder } from "./state-file.js";
import type { StateFolder } from "./state-folder.js";

/** From the start of one save to that of the next, while changes keep coming. */
const SAVE_PERIOD_MS = 250;
const MAX_NAMED = 4;

export class Storage {
  /** The state, while it cannot be written. `onNews` is told when that changes. */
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

  /** A file that is not `isOwn`, as the demo's is not, is neither followed nor written. */
  constructor(
    private readonly tree: Session,
    private readonly source: ShowSource,
    private readonly folder: StateFolder,
    private readonly voice: Logger & { onNews?(): void },
    isOwn: boolean,
  ) {
    tree.listeners.add((touched) => this.heed(touched));
    // Only a hand does this, and never a scene.
    tree.handlers.set(INSERT.bypass, (isOn, parameter) => {
      if (!isOn && parameter.place) unblockPlugin(parameter.place.insert);
      return tree.write(parameter, isOn);
    });
    if (isOwn) {
      tree.handlers.set(SHOW_OPERATIONS.save, () => this.saveFile());
      this.stopWatching = source.watch(() =>
        this.queue(() => this.takeFileChanges(), "The running mix stays as it is."),
      );
    }
    this.sayCautions();
    this.markDirty();
  }

  /** Resolves once every change is on the disk, or has failed to get there. */
  async close(): Promise<void> {
    this.stopWatching?.();
    // The state goes first, as the file may take seconds.
    await this.flush();
    await this.fileWork;
    await this.flush();
    clearTimeout(this.timer);
  }

  private async flush(): Promise<void> {
    await this.saving;
    if (this.isDirty) await this.save();
  }

  private get state(): State {
    const { show, runtime } = this.tree;
    const banned = [...show.tracks].flatMap(([id, track]) =>
      placesOf(track).flatMap(({ insert, name }) => (isBanned(insert) ? `/tracks/${id}/${name}` : [])),
    );
    const { path, text } = this.source;
    return {
      savedAtMs: Date.now(),
      path: resolve(path),
      text,
      show,
      scene: runtime.scene,
      panic: runtime.panic,
      banned,
    };
  }

  private heed(touched: readonly Parameter[]): void {
    const { tree, encoder } = this;
    for (const { track } of touched) if (track !== undefined) encoder.forget(tree.show.tracks.get(track));
    // An action may touch no parameter, and still change which scene is current.
    if (touched.length === 0 || touched.some(({ isPassing, spec }) => !isPassing || spec === GENERAL.panic))
      this.markDirty();
  }

  private markDirty(): void {
    this.isDirty = true;
    if (!this.saving) this.timer ??= setTimeout(() => void this.save(), Math.max(0, this.dueAtMs - performance.now()));
  }

  private async save(): Promise<void> {
    const { encoder, folder, voice, tree } = this;
    clearTimeout(this.timer);
    Object.assign(this, { timer: undefined, isDirty: false, dueAtMs: performance.now() + SAVE_PERIOD_MS });
    if (this.revision !== tree.revision) encoder.forget();
    this.revision = tree.revision;
    const parts = tree.fades.atEnd(() => encoder.encode(this.state));
    const succeed = (): void => {
      if (this.failure === undefined) return;
      Object.assign(this, { failure: undefined, unsaved: undefined });
      voice.note("the mix is being saved again.");
      voice.onNews?.();
    };
    const fail = (error: unknown): void => {
      const cause = causeOf(error);
      if (cause !== this.failure) voice.warn(`${folder.path}: the mix cannot be saved: ${cause}. It keeps trying.`);
      Object.assign(this, { failure: cause, isDirty: true, unsaved: Buffer.concat(parts) });
      voice.onNews?.();
    };
    this.saving = folder.save(parts).then(succeed, fail);
    await this.saving;
    this.saving = undefined;
    if (this.isDirty) this.markDirty();
  }

  /** One thing at a time is done with the file. */
  private queue(work: () => Promise<void>, outcome: string): void {
    this.fileWork = this.fileWork.then(work).catch((error) => this.voice.warn(`${causeOf(error)}\n${outcome}`));
  }

  private async takeFileChanges(): Promise<void> {
    const { tree, source, voice } = this;
    await source.readAhead();
    const { show, editor } = tree;
    const take = (next: Show): void => {
      const old = copyOf(show);
      const touched = tree.announce(editor.edit("the file's changes", next));
      const moved =
        touched.length > 0 && touched.length <= MAX_NAMED
          ? ` to ${touched.map(({ address }) => address).join(", ")}`
          : "";
      voice.note(`${source.path}: its changes are applied${moved}. /undo takes them back.`);
      // An editor that was opened before the last /show/save knows nothing of the newer scenes.
      if (show.scenes.length < old.scenes.length) this.keep(old);
    };
    if (!source.takeChanges(show, take)) return;
    this.sayCautions();
  }

  private keep(show: Show): void {
    const { folder, source, voice } = this;
    const path = folder.freeName("kept", "yaml");
    this.queue(async () => {
      await source.copyTo(path, show);
      voice.note(`the scenes that it removed are kept in ${path}`);
    }, "The scenes that the file removed have not been kept, but /undo brings them back.");
  }

  private saveFile(): Parameter[] {
    const { tree, source, voice } = this;
    source.checkSaving();
    this.queue(async () => {
      await this.takeFileChanges();
      await source.save(tree.fades.atEnd(() => copyOf(tree.show)));
      this.markDirty();
      voice.note(`${source.path}: saved.`);
    }, "The file has not been saved.");
    return [];
  }

  private sayCautions(): void {
    for (const caution of sceneCautions(this.tree)) this.voice.warn(caution);
  }
}
