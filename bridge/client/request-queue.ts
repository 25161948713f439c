import {
  type Answer,
  isPanic,
  isRecall,
  isRepeat,
  PANIC_ADDRESS,
  type SetRequest,
  type Spec,
  TOO_MANY_REQUESTS,
  UserError,
} from "../../engine/portable.js";

/** For each source. This is more changes than many hands can make in the time that one answer takes. */
const MAX_UNANSWERED = 64;
/** For each source. This leaves room for the burst of a script that sets up a whole show. */
export const MAX_BACKLOG = { requests: 100_000, actions: 5000 } as const;
/** How long a recall may wait behind nothing but other recalls. */
const MAX_RECALL_WAIT_MS = 1000;
const STALE_RECALL = "recalls are arriving faster than they can be made, so this one was left out.";

type Change = Pick<SetRequest, "address" | "value" | "restore">;
type RefusalHandler = (reason: string) => void;

interface Entry {
  change: Change;
  readonly kind: Spec["kind"];
  readonly source: Source;
  readonly addedAtMs: number;
  /** The serials of all the requests that this entry stands for. */
  readonly serials: number[];
  refusalHandlers: RefusalHandler[];
}

/** The requests of one surface, browser or OSC sender, which keep their order. */
class Source {
  readonly waiting = new Set<Entry>();
  /** By address, each waiting number that no action has followed. */
  readonly replaceable = new Map<string, Entry>();
  newest?: Entry;
  /** These two count all that have no answer yet, whether sent or not. */
  requestCount = 0;
  actionCount = 0;
  sentCount = 0;
  isRecalling = false;
  /** Since when nothing but recalls has been sent. */
  recallsSinceMs?: number;

  constructor(
    readonly key: unknown,
    readonly id?: number,
  ) {}
}

/**
 * Changes for the engine, sent at once while it keeps up. When it is slow, each source has a backlog of its own, in
 * which only the newest number for each address waits, and a repeated recall waits once. The panic mute never waits.
 *
 * A request gets its serial when it is made. The link has serials of its own, in the order of sending.
 */
export class RequestQueue {
  /** How many times the panic mute has been asked for, here or by another client. */
  panicCount = 0;
  private serial = 0;
  private linkSerial = 0;
  private readonly sources = new Map<unknown, Source>();
  /** By the link's serial. */
  private readonly sent = new Map<number, Entry>();
  private readonly pending = new Set<number>();
  private readonly pendingByAddress = new Map<string, number>();
  private readonly waitingUnmutes = new Set<Entry>();
  private answered: number[] = [];

  /** `stamp` is called when a change is made, which may be long before it is sent. */
  constructor(
    private readonly send: (request: SetRequest) => void,
    private readonly stamp?: () => object,
  ) {}

  /** Every request up to this serial has been answered. */
  get handled(): number {
    const [oldest = this.serial + 1] = this.pending;
    return oldest - 1;
  }

  isPending(serial: number): boolean {
    return this.pending.has(serial);
  }

  /** Whether a new value for this address is on its way. */
  isChanging(address: string): boolean {
    return this.pendingByAddress.has(address);
  }

  /** Returns the request's serial. Throws if the source has too many waiting. */
  add(wanted: Change, kind: Spec["kind"], sourceKey?: unknown, onRefused?: RefusalHandler): number {
    const source = this.sources.get(sourceKey) ?? new Source(sourceKey, sourceKey ? this.serial + 1 : undefined);
    const isFull =
      source.requestCount >= MAX_BACKLOG.requests || (kind === "action" && source.actionCount >= MAX_BACKLOG.actions);
    if (isFull && !isPanic(wanted)) throw new UserError(`${wanted.address}: ${TOO_MANY_REQUESTS}`);
    this.sources.set(sourceKey, source);
    const serial = ++this.serial;
    const entry = this.entryFor({ ...wanted, ...this.stamp?.() }, kind, source);
    entry.serials.push(serial);
    if (onRefused) entry.refusalHandlers.push(onRefused);
    this.pending.add(serial);
    source.requestCount += 1;
    if (isPanic(wanted)) {
      this.notePanic();
      this.transmit(entry);
    } else {
      source.waiting.add(entry);
      source.newest = entry;
      if (wanted.address === PANIC_ADDRESS) this.waitingUnmutes.add(entry);
      this.drain(source);
    }
    return serial;
  }

  /** Drops each request to end the panic mute that is still waiting, as it must not undo a later panic. */
  notePanic(): void {
    this.panicCount += 1;
    for (const entry of this.waitingUnmutes) this.finish(entry);
  }

  refuse(linkSerial: number, reason: string): void {
    for (const handler of this.sent.get(linkSerial)?.refusalHandlers ?? []) handler(reason);
  }

  confirm({ handled, ahead = [] }: Answer): void {
    for (const linkSerial of [...[...this.sent.keys()].filter((each) => each <= handled), ...ahead]) {
      const entry = this.sent.get(linkSerial);
      if (!entry) continue;
      this.sent.delete(linkSerial);
      entry.source.sentCount -= 1;
      if (isRecall(entry.change)) entry.source.isRecalling = false;
      this.finish(entry);
    }
  }

  /** Sends what the answers have made room for. Returns the serials that have been answered since the last call. */
  advance(): number[] {
    for (const source of this.sources.values()) this.drain(source);
    const { answered } = this;
    this.answered = [];
    return answered;
  }

  clear(): void {
    for (const each of [this.sources, this.sent, this.pending, this.pendingByAddress, this.waitingUnmutes])
      each.clear();
    this.answered = [];
  }

  /** A waiting entry that can stand for this change too, or else a new one. */
  private entryFor(change: Change, kind: Spec["kind"], source: Source): Entry {
    const { address } = change;
    const { newest, waiting, replaceable } = source;
    if (newest && waiting.has(newest) && isRepeat(newest.change, change)) return newest;
    const older = replaceable.get(address);
    if (older && waiting.delete(older)) return Object.assign(older, { change, refusalHandlers: [] });
    const entry = { change, kind, source, addedAtMs: performance.now(), serials: [], refusalHandlers: [] };
    if (kind === "number") replaceable.set(address, entry);
    // An action may use the values before it, as storing a preset does.
    if (kind === "action") replaceable.clear();
    this.count(entry, 1);
    return entry;
  }

  private count({ kind, source, change: { address } }: Entry, by: 1 | -1): void {
    const count = (this.pendingByAddress.get(address) ?? 0) + by;
    if (kind === "action") source.actionCount += by;
    else if (count > 0) this.pendingByAddress.set(address, count);
    else this.pendingByAddress.delete(address);
  }

  private finish(entry: Entry): void {
    const { source, serials } = entry;
    source.waiting.delete(entry);
    this.waitingUnmutes.delete(entry);
    this.count(entry, -1);
    for (const serial of serials) {
      this.pending.delete(serial);
      this.answered.push(serial);
    }
    source.requestCount -= serials.length;
    if (source.requestCount === 0) this.sources.delete(source.key);
  }

  /** Recalls go one at a time, so that a flood of them waits here, where it can be cut short. */
  private drain(source: Source): void {
    while (source.sentCount < MAX_UNANSWERED) {
      const [entry, next] = source.waiting;
      if (!entry || (source.isRecalling && isRecall(entry.change))) return;
      const nowMs = performance.now();
      source.recallsSinceMs = isRecall(entry.change) ? (source.recallsSinceMs ?? nowMs) : undefined;
      const waitedMs = nowMs - Math.max(entry.addedAtMs, source.recallsSinceMs ?? nowMs);
      if (waitedMs > MAX_RECALL_WAIT_MS && next && isRecall(next.change)) {
        this.finish(entry);
        for (const handler of entry.refusalHandlers) handler(`${entry.change.address}: ${STALE_RECALL}`);
      } else {
        this.transmit(entry);
      }
    }
  }

  private transmit(entry: Entry): void {
    const { source, change } = entry;
    source.waiting.delete(entry);
    this.waitingUnmutes.delete(entry);
    source.sentCount += 1;
    source.isRecalling ||= isRecall(change);
    this.sent.set(++this.linkSerial, entry);
    this.send({ type: "set", serial: this.linkSerial, ...change, source: source.id });
  }
}
