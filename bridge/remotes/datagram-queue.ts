/** Datagrams that wait to be handled. Taking them in costs little, so the system's buffer does not fill in a flood. */
import type { Datagram } from "../transports/udp.js";

const MAX_BYTES = { source: 2 << 20, all: 32 << 20 } as const;
/** What a datagram counts for besides its bytes. */
const OVERHEAD_BYTES = 32;
const REMEMBERED_SENDERS = 256;
/**
 * A tool such as `oscsend` takes a new port for each message, and a script of them must keep its order. So a port's
 * first datagrams belong to its machine's source, and only the later ones to a source of its own.
 */
const SHARED_DATAGRAMS = 3;

/** Does one message's work each time that it is resumed. Yields the serial of any request that this made. */
export type Job = Iterator<number | undefined>;

/** Asked before each message. `isMidway` says that a bundle would be split by stopping here. */
type TimeCheck = (isMidway: boolean) => boolean;

interface Sender {
  datagramCount: number;
  /** How many of its datagrams wait in the machine's source, and its latest request from there. */
  sharedCount: number;
  sharedSerial: number;
}

interface Source {
  readonly waiting: Readonly<{ job: Job; bytes: number; sender: Sender; isShared: boolean }>[];
  /** The index of the first in `waiting` that is not finished. */
  next: number;
  bytes: number;
}

export class DatagramQueue {
  private readonly senders = new Map<string, Sender>();
  /** In the order of their turns. */
  private readonly sources = new Map<string, Source>();
  private bytes = 0;

  constructor(private readonly isPending: (serial: number) => boolean) {}

  /** Returns false if there is no room. `jobFor` is given the name of the datagram's source. */
  add(datagram: Datagram, jobFor: (source: string) => Job): boolean {
    const sender = this.senderOf(datagram);
    const isShared = ++sender.datagramCount <= SHARED_DATAGRAMS;
    const name = isShared ? datagram.sender.replace(/:\d+$/, "") : datagram.sender;
    const source = this.sources.get(name) ?? { waiting: [], next: 0, bytes: 0 };
    const bytes = datagram.bytes.length + OVERHEAD_BYTES;
    if (source.bytes + bytes > MAX_BYTES.source || this.bytes + bytes > MAX_BYTES.all) return false;
    source.waiting.push({ job: jobFor(name), bytes, sender, isShared });
    source.bytes += bytes;
    this.bytes += bytes;
    sender.sharedCount += Number(isShared);
    this.sources.set(name, source);
    return true;
  }

  /** Gives the sources their turns. Returns whether time ran out. */
  run(hasTime: TimeCheck): boolean {
    for (const [name, source] of [...this.sources]) {
      const isCutShort = this.takeTurn(source, hasTime);
      this.sources.delete(name);
      if (source.bytes > 0) this.sources.set(name, source);
      if (isCutShort) return true;
    }
    return false;
  }

  private takeTurn(source: Source, hasTime: TimeCheck): boolean {
    const { waiting } = source;
    let isMidway = false;
    for (let first = waiting[source.next]; first; first = waiting[source.next]) {
      const { job, bytes, sender, isShared } = first;
      if (!isShared && (sender.sharedCount > 0 || this.isPending(sender.sharedSerial))) return false;
      if (!hasTime(isMidway)) return true;
      const { done, value: serial } = job.next();
      if (isShared && serial) sender.sharedSerial = serial;
      isMidway = !done;
      if (!done) continue;
      sender.sharedCount -= Number(isShared);
      source.bytes -= bytes;
      this.bytes -= bytes;
      // Removing each from the front of a long array would move all the others.
      if (++source.next * 2 >= waiting.length) source.next -= waiting.splice(0, source.next).length;
    }
    return false;
  }

  private senderOf({ sender: name }: Datagram): Sender {
    const { senders } = this;
    const sender = senders.get(name) ?? { datagramCount: 0, sharedCount: 0, sharedSerial: 0 };
    senders.delete(name);
    senders.set(name, sender);
    if (senders.size > REMEMBERED_SENDERS) senders.delete(senders.keys().next().value as string);
    return sender;
  }
}
