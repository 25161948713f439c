/**
 * Passes show files between two threads. A text and its show may be 100 MB, so they go in batches, each of which
 * takes a thread about a millisecond. What one side has sent, the other does not send back.
 */
import { type EventEmitter, on } from "node:events";
import type { MessagePort, Worker } from "node:worker_threads";
import { isPackedScene } from "../../show/data/plain-data.js";
import type { Scene } from "../../show/schema/scenes.js";
import type { Show, Track } from "../../show/schema/show.js";
import type { Parts } from "../../show/show-file.js";

/** A show file's text, in parts, and the show in it. Either may be absent. */
export interface FileContents {
  readonly parts?: Parts;
  readonly show?: Show;
}

type Item = string | Scene | [string, Track];

/** `FileContents` with the number of each item in its place. */
interface Numbered {
  readonly parts?: number[];
  readonly show?: { readonly rest: object; readonly tracks: number[]; readonly scenes: number[] };
}

const BATCH_LENGTH = 500_000;
/** A track takes as long to clone as a text of this length. */
const TRACK_LENGTH = 25_000;

const lengthOf = (item: Item): number =>
  typeof item === "string" ? item.length : "mix" in item ? item.mix.length : TRACK_LENGTH;

export class ShowChannel {
  /** Every item that has crossed, either way. Both sides have the same list. */
  private readonly items: Item[] = [];
  private readonly messages: AsyncIterator<unknown[]>;

  constructor(private readonly port: MessagePort | Worker) {
    this.messages = on(port as EventEmitter, "message");
  }

  /** Without `needsMixes`, scenes arrive empty. One that is sent back still comes out as the whole scene. */
  async send<Note>(note: Note, files: readonly FileContents[], needsMixes = true): Promise<void> {
    const { items, port } = this;
    const [numbers, first] = [new Map(items.map((item, number) => [item, number])), items.length];
    const numberOf = (item: Item): number => {
      if (!numbers.has(item)) numbers.set(item, items.push(item) - 1);
      return numbers.get(item) as number;
    };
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
    const asSent = (item: Item): Item => (needsMixes || !isPackedScene(item) ? item : { ...item, mix: "{}" });
    const unsent = items.slice(first).map(asSent);
    while (unsent.length > 0) {
      let count = 0;
      for (let length = 0; count < unsent.length && length < BATCH_LENGTH; count++)
        length += lengthOf(unsent[count] as Item);
      port.postMessage(unsent.splice(0, count));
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
