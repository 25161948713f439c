/**
 * Passes show files between two threads. A text and its show may be 100 MB, so they go in batches, each of which
 * takes a thread about a millisecond. What one side has sent, the other does not send back.
 */
import { type EventEmitter, on } from "node:events";
import type { MessagePort, Worker } from "node:worker_threads";
import type { Scene } from "../show/schema/scenes.js";
import type { Show, Track } from "../show/schema/show.js";

/** A show file's text, in parts, and the show in it. Either may be absent. */
export interface FileContents {
  readonly parts?: readonly string[];
  readonly show?: Show;
}

type Item = string | Scene | [string, Track];

/** `FileContents` with the number of each item in its place. */
interface Numbered {
  readonly parts?: number[];
  readonly show?: { readonly rest: object; readonly tracks: number[]; readonly scenes: number[] };
}

/** The longest part of a text, and about the size of a batch. */
const BATCH_LENGTH = 500_000;
/** A track takes as long to clone as a text of this length. */
const TRACK_LENGTH = 25_000;

const lengthOf = (item: Item): number =>
  typeof item === "string" ? item.length : "mix" in item ? item.mix.length : TRACK_LENGTH;

/** Cuts a text at the given offsets, and wherever a part would be too long. */
export function partsOf(text: string, offsets: readonly number[] = []): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const end of [...offsets, text.length]) {
    for (; start < end; start = Math.min(end, start + BATCH_LENGTH))
      parts.push(text.slice(start, Math.min(end, start + BATCH_LENGTH)));
  }
  return parts;
}

export const hasSameParts = (a: readonly string[], b: readonly string[]): boolean =>
  a.length === b.length && a.every((part, index) => part === b[index]);

export class ShowChannel {
  /** Every item that has crossed, either way. Both sides have the same list. */
  private readonly items: Item[] = [];
  private readonly messages: AsyncIterator<unknown[]>;

  constructor(private readonly port: MessagePort | Worker) {
    this.messages = on(port as EventEmitter, "message");
  }

  async send<Note>(note: Note, files: readonly FileContents[]): Promise<void> {
    const { items, port } = this;
    const [numbers, first] = [new Map(items.map((item, number) => [item, number])), items.length];
    const numberOf = (item: Item): number => numbers.get(item) ?? items.push(item) - 1;
    const numbered = files.map(
      ({ parts, show }): Numbered => ({
        parts: parts?.map(numberOf),
        show: show && {
          rest: { ...show, tracks: [], scenes: [] },
          tracks: [...show.tracks].map(numberOf),
          scenes: show.scenes.map(numberOf),
        },
      }),
    );
    for (let next = first; next < items.length; ) {
      const start = next;
      for (let length = 0; next < items.length && length < BATCH_LENGTH; next++)
        length += lengthOf(items[next] as Item);
      port.postMessage(items.slice(start, next));
      // Waiting for each answer keeps batches from queuing up, and from then being handled in one go.
      await this.messages.next();
    }
    port.postMessage({ note, numbered });
  }

  async receive<Note>(): Promise<{ note: Note; files: FileContents[] }> {
    const { items, port } = this;
    const itemsAt = <T>(numbers: number[]): T[] => numbers.map((number) => items[number] as T);
    for (;;) {
      const [message] = (await this.messages.next()).value;
      if (Array.isArray(message)) {
        items.push(...message);
        port.postMessage("next");
        continue;
      }
      const files = (message.numbered as Numbered[]).map(({ parts, show }) => ({
        parts: parts && itemsAt<string>(parts),
        show:
          show &&
          ({
            ...show.rest,
            tracks: new Map(itemsAt<[string, Track]>(show.tracks)),
            scenes: itemsAt<Scene>(show.scenes),
          } as Show),
      }));
      return { note: message.note, files };
    }
  }
}
