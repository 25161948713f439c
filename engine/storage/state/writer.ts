/** Writes an engine's updates to a state folder. At every instant the folder holds a whole state that once existed. */
import { join } from "node:path";
import { causeOf, errorCode, ignoreErrors } from "../../util/errors.js";
import {
  BLOBS,
  CURRENT,
  DRAFT,
  encodeCheckpoint,
  encodeJournalLine,
  JOURNAL,
  journalName,
  PREVIOUS,
  type StateFiles,
  withSum,
} from "./files.js";
import { blobsOf, ID_LENGTH, type StateCopy, type StateUpdate, type StoredState, updateCopy } from "./stored-state.js";

/** A journal may outgrow a small checkpoint up to this size. */
const MIN_JOURNAL_BYTES = 64 * 1024;
/** Blobs are collected only at a checkpoint, so one is due after this much has been written to them. */
const MAX_NEW_BLOB_BYTES = 8 * 1024 * 1024;
const BLOB_NAME = new RegExp(`^[0-9a-f]{${ID_LENGTH}}$`);

export interface SaveReport {
  /** The number of the latest transaction, if the disk now holds it. */
  readonly sequence?: number;
  readonly failure?: string;
  /** The blobs that have become safe on the disk, and those that have gone from it and must be sent again. */
  readonly written: readonly string[];
  readonly missing: readonly string[];
}

interface Journal {
  readonly path: string;
  bytes: number;
  /** A checkpoint is due when the journal outgrows this, or the bytes for new blobs are used up. */
  readonly maxBytes: number;
  spareBlobBytes: number;
}

export class StateWriter {
  private readonly copy: StateCopy = { blobs: new Map() };
  /** The transactions that are not on the disk. They are written as one line, so they land together or not at all. */
  private pending: string[] = [];
  /** Undefined when the next save must be a checkpoint: at first, and after any failure. */
  private journal?: Journal;
  /** The blobs that have not been synced, and for each whether this writer made its file. */
  private readonly unsynced = new Map<string, boolean>();
  /** The blobs that have come ahead of their transaction. */
  private readonly early = new Set<string>();
  private hasCheckpoint = false;
  private isFailing = false;

  constructor(private readonly files: StateFiles) {}

  take(updates: readonly StateUpdate[]): void {
    for (const update of updates) {
      updateCopy(this.copy, update);
      if (update.type === "blob") this.early.add(update.id);
      if (update.type === "state") this.journal = undefined;
      if (update.type === "transaction") this.pending.push(update.text);
      const named = update.type !== "blob" && this.early.size > 0 && this.copy.state;
      if (named) for (const id of blobsOf(named)) this.early.delete(id);
    }
    // Blobs are written as they come, so that hundreds of them do not pile up in memory. `save` reports a failure.
    if (!this.isFailing) ignoreErrors(() => this.writeBlobs());
  }

  /** Has the next `save` write the folder anew if any of its files has gone, or an earlier copy has replaced it. */
  checkFolder(): void {
    const { files, journal, copy } = this;
    if (!journal || !copy.state) return;
    const isWhole = files.disk.sizeOf(join(files.path, CURRENT)) && files.disk.sizeOf(journal.path) === journal.bytes;
    if (!isWhole || this.missingBlobs(copy.state).length > 0) this.journal = undefined;
  }

  /** Returns undefined if there was nothing to do. */
  save(): SaveReport | undefined {
    const { state, blobs } = this.copy;
    if (!state || (this.journal && this.pending.length + this.unsynced.size + blobs.size === 0)) return undefined;
    const transactions = this.pending.splice(0);
    let written: string[] = [];
    try {
      this.writeBlobs();
      written = this.syncBlobs();
      if (this.journal && transactions.length > 0) this.append(this.journal, state, transactions);
      if (!this.journal || this.journal.bytes > this.journal.maxBytes || this.journal.spareBlobBytes < 0) {
        this.journal = undefined;
        this.checkOwner(state);
        const missing = this.missingBlobs(state);
        if (missing.length > 0) return { written, missing };
        this.writeCheckpoint(state);
      }
      this.isFailing = false;
      return { sequence: state.sequence, written, missing: [] };
    } catch (error) {
      const wasDeleted = this.journal && errorCode(error) === "ENOENT";
      Object.assign(this, { journal: undefined, isFailing: !wasDeleted });
      return { failure: wasDeleted ? undefined : causeOf(error), written, missing: [] };
    }
  }

  /** If the folder is deleted, another console can lock it before this one has done so again. */
  private checkOwner({ run }: StoredState): void {
    const saved = this.hasCheckpoint ? this.files.readCheckpoint(CURRENT) : undefined;
    if (saved && saved.run !== run) throw new Error("another console's state is there now");
  }

  private missingBlobs(state: StoredState): string[] {
    const { files, copy } = this;
    const present = new Set(files.disk.list(join(files.path, BLOBS)));
    return blobsOf(state).filter((id) => !present.has(id) && !copy.blobs.has(id));
  }

  private writeBlobs(): void {
    const { files, copy, journal } = this;
    if (copy.blobs.size > 0) files.disk.makeFolder(join(files.path, BLOBS));
    for (const [id, text] of copy.blobs) {
      // An earlier engine may have written the blob, and the saved state may depend on it.
      const isNew = files.readBlob(id) === undefined;
      if (isNew) files.disk.write(files.blobPath(id), withSum(text));
      if (journal) journal.spareBlobBytes -= text.length;
      this.unsynced.set(id, isNew || !!this.unsynced.get(id));
      copy.blobs.delete(id);
    }
  }

  private syncBlobs(): string[] {
    const { files, unsynced } = this;
    const ids = [...unsynced.keys()];
    try {
      for (const id of ids) files.disk.sync(files.blobPath(id));
      if (ids.length > 0) files.disk.syncFolder(join(files.path, BLOBS));
    } catch (error) {
      // A second sync may succeed although the data is lost. Without its file, a blob is sent again.
      for (const [id, isNew] of unsynced) {
        if (isNew) files.disk.remove(files.blobPath(id));
        if (isNew || errorCode(error) === "ENOENT") unsynced.delete(id);
      }
      throw error;
    }
    unsynced.clear();
    return ids;
  }

  private append(journal: Journal, { sequence }: StoredState, transactions: readonly string[]): void {
    const { disk } = this.files;
    const line = encodeJournalLine(sequence - transactions.length, transactions);
    disk.append(journal.path, line);
    disk.sync(journal.path);
    journal.bytes += line.length;
  }

  private writeCheckpoint(state: StoredState): void {
    const { disk, path } = this.files;
    const [draft, current] = [join(path, DRAFT), join(path, CURRENT)];
    const [journal, bytes] = [join(path, journalName(state)), encodeCheckpoint(state)];
    const isNewJournal = disk.sizeOf(journal) === undefined;
    disk.makeFolder(path);
    disk.write(journal, Buffer.alloc(0));
    disk.syncFolder(path);
    try {
      disk.write(draft, bytes);
    } catch (error) {
      // A full disk still takes empty files, and would get one for every attempt.
      if (isNewJournal) disk.remove(journal);
      throw error;
    }
    disk.sync(draft);
    if (disk.list(path)?.includes(CURRENT)) disk.rename(current, join(path, PREVIOUS));
    disk.rename(draft, current);
    disk.syncFolder(path);
    this.hasCheckpoint = true;
    const maxBytes = Math.max(MIN_JOURNAL_BYTES, bytes.length);
    this.journal = { path: journal, bytes: 0, maxBytes, spareBlobBytes: MAX_NEW_BLOB_BYTES };
    ignoreErrors(() => this.collect(state));
  }

  /** Removes the journals and blobs that neither checkpoint needs. */
  private collect(state: StoredState): void {
    const { files } = this;
    const previous = files.readCheckpoint(PREVIOUS);
    if (!previous) return;
    const kept = new Set([...files.replay(previous).used, ...blobsOf(state), journalName(state), ...this.early]);
    const sweep = (folder: string, pattern: RegExp): void => {
      const unused = files.disk.list(folder)?.filter((name) => pattern.test(name) && !kept.has(name));
      for (const name of unused ?? []) files.disk.remove(join(folder, name));
    };
    sweep(files.path, JOURNAL);
    sweep(join(files.path, BLOBS), BLOB_NAME);
  }
}
