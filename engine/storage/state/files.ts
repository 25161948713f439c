/**
 * The formats of a state folder's files, each with a checksum. A checkpoint is a whole state. Its journal has a line
 * for each batch of transactions since. A blob is a scene or a piece of the show file's text, and never changes.
 */
import { createHash } from "node:crypto";
import { join } from "node:path";
import { UserError } from "../../util/errors.js";
import { fromJson, toJson } from "../../util/json.js";
import type { Disk } from "./disk.js";
import { applyTransaction, blobsOf, type StoredState, type Transaction } from "./stored-state.js";

export const FORMAT = 2;
export const [DRAFT, CURRENT, PREVIOUS] = ["state.next.json", "state.json", "state.previous.json"] as const;
export const BLOBS = "blobs";
export const JOURNAL = /^journal-[0-9a-f]+-\d+\.log$/;
/** Every release reads this head, by which an earlier one knows that a later one saved the state. */
const HEAD = /^\{"format":(\d+),"sha256":"([0-9a-f]{64})","state":/;
const SUM_LENGTH = 64;
const LINE_FEED = 0x0a;

interface JournalLine {
  /** The sequence number of the state that the transactions apply to. */
  readonly after: number;
  readonly savedAtMs: number;
  readonly transactions: readonly Transaction[];
}

const sumOf = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("hex");

export function withSum(text: string): Buffer {
  const bytes = Buffer.allocUnsafe(SUM_LENGTH + 1 + Buffer.byteLength(text));
  bytes.write(text, SUM_LENGTH + 1);
  bytes.write(`${sumOf(bytes.subarray(SUM_LENGTH + 1))} `);
  return bytes;
}

function checkedText(bytes: Buffer | undefined): string | undefined {
  const body = bytes?.subarray(SUM_LENGTH + 1);
  return body && bytes?.toString("latin1", 0, SUM_LENGTH) === sumOf(body) ? body.toString() : undefined;
}

export const journalName = ({ run, sequence }: StoredState): string => `journal-${run}-${sequence}.log`;

/** `transactions` are JSON already. */
export const encodeJournalLine = (after: number, transactions: readonly string[]): Buffer =>
  withSum(`{"after":${after},"savedAtMs":${Date.now()},"transactions":[${transactions}]}\n`);

export function encodeCheckpoint(state: StoredState): Buffer {
  const body = Buffer.from(`${toJson({ ...state, savedAtMs: Date.now() })}}\n`);
  return Buffer.concat([Buffer.from(`{"format":${FORMAT},"sha256":"${sumOf(body)}","state":`), body]);
}

/** Returns undefined if the checkpoint is damaged. Throws if a later release wrote it. */
export function decodeCheckpoint(bytes: Buffer = Buffer.alloc(0)): { format: number; state: unknown } | undefined {
  const [head = "", format, sum] = HEAD.exec(bytes.toString("latin1", 0, 200)) ?? [];
  if (sumOf(bytes.subarray(head.length)) !== sum) return undefined;
  if (Number(format) > FORMAT)
    throw new UserError("a later version of Lockstep saved it. Upgrade, or use another --state.");
  return fromJson(bytes.toString()) as { format: number; state: unknown };
}

export interface Replay {
  /** The names of the journals that were read, and of every blob that the state named on the way. */
  readonly used: Set<string>;
  /** The path of a journal that could not be read to its end. */
  damaged?: string;
}

/** Reads the files of one folder. */
export class StateFiles {
  constructor(
    readonly path: string,
    readonly disk: Disk,
  ) {}

  blobPath(id: string): string {
    return join(this.path, BLOBS, id);
  }

  /** Undefined if the blob is missing or damaged. */
  readBlob(id: string): string | undefined {
    return checkedText(this.disk.read(this.blobPath(id)));
  }

  /** Undefined unless the file is a whole checkpoint of this format. */
  readCheckpoint(name: string): StoredState | undefined {
    const checkpoint = decodeCheckpoint(this.disk.read(join(this.path, name)));
    return checkpoint?.format === FORMAT ? (checkpoint.state as StoredState) : undefined;
  }

  /** Applies a checkpoint's journal to it, and then those of any later checkpoints that carry on from there. */
  replay(state: StoredState): Replay {
    const used = new Set(blobsOf(state));
    for (let name = journalName(state), isFirst = true; !used.has(name); name = journalName(state), isFirst = false) {
      const path = join(this.path, name);
      const bytes = this.disk.read(path);
      used.add(name);
      if (bytes ? !replayLines(state, bytes, used) : isFirst) return { used, damaged: path };
    }
    return { used };
  }
}

/** Returns false if it stopped at damage. */
function replayLines(state: StoredState, bytes: Buffer, used: Set<string>): boolean {
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = bytes.indexOf(LINE_FEED, start) + 1 || bytes.length;
    const lineBytes = bytes.subarray(start, end);
    const text = checkedText(lineBytes);
    // The last line is torn in the normal way if a kill cut it short, or a power cut left zeros in it.
    if (text === undefined) return end === bytes.length && (bytes.at(-1) !== LINE_FEED || lineBytes.includes(0));
    const { after, savedAtMs, transactions } = fromJson(text) as JournalLine;
    if (after !== state.sequence) return false;
    for (const transaction of transactions) {
      applyTransaction(state, transaction);
      for (const id of transaction.fields?.text ?? []) used.add(id);
      for (const { blob } of transaction.scenes?.[2] ?? []) used.add(blob);
    }
    state.savedAtMs = savedAtMs;
  }
  return true;
}
