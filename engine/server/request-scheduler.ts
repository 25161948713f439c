/** Decides when each request runs: the panic mute at once, and the rest in short slices, with their sources in turn. */
import type { SetRequest } from "../protocol/messages.js";
import { isPanic, isRepeat, PANIC_ADDRESS, TOO_MANY_REQUESTS } from "../protocol/requests.js";

/** No further action starts in a slice that has lasted this long. */
const SLICE_MS = 1;
/** After a slice that has lasted this long, the commit, the saving and the answers each get a slice of their own. */
const LONG_SLICE_MS = 2;
/** How many of a source's values in a row run without a commit between them. */
const MAX_VALUES_IN_TURN = 256;
/** For each client. `EngineClient` holds back its own backlog, and stays far below this. */
export const MAX_WAITING = 20_000;

export interface RequestHandler<Client> {
  isAction(request: SetRequest): boolean;
  run(client: Client, request: SetRequest): void;
  /** The request will not run. Without a `reason` it is not refused: another request has made it needless. */
  skip(client: Client, request: SetRequest, reason?: string): void;
  commit(): void;
  /** Runs `setValues`, and makes them heard without waiting for what an action has left to commit, or for the step of a fade. */
  commitAhead(setValues: () => void): void;
  /** Saves what has changed, which must be done before any answer. */
  save(): void;
  /** `isAwaited` says that a source probably sends no more until it has an answer. */
  onSliceEnd(isAwaited: boolean): void;
}

interface Waiting {
  readonly request: SetRequest;
  readonly isAction: boolean;
  /** The serial of the request that the client sent before this one. */
  readonly previousSerial: number;
  /** How many panics had arrived before this request. */
  readonly panicCount: number;
}

interface Source<Client> {
  readonly client: Client;
  readonly id?: number;
  readonly waiting: Waiting[];
  actionCount: number;
}

/** One client's requests. */
export class Backlog {
  /** In order of arrival. */
  readonly waiting = new Set<Waiting>();
  lastSerial = 0;
  /** The serials that have been handled since the last answer. */
  private finished: number[] = [];

  get unansweredCount(): number {
    return this.finished.length;
  }

  finish(serial: number): void {
    // A client that never reads its answers must not use up memory. `handled` covers these serials in the end.
    if (this.finished.length < MAX_WAITING) this.finished.push(serial);
  }

  takeAnswer(): { handled: number; ahead?: number[] } {
    const [oldest] = this.waiting;
    const handled = oldest?.previousSerial ?? this.lastSerial;
    const ahead = this.finished.filter((serial) => serial > handled);
    this.finished = [];
    return ahead.length > 0 ? { handled, ahead } : { handled };
  }
}

export class RequestScheduler<Client extends { readonly backlog: Backlog }> {
  /** The sources that have requests waiting, in the order of their turns. */
  private readonly turns = new Set<Source<Client>>();
  private readonly sources = new WeakMap<Client, Map<number | undefined, Source<Client>>>();
  private panicCount = 0;
  private nextSlice?: NodeJS.Immediate;
  /** What is left to do after a long action. No other action starts until this is empty. */
  private readonly followUps: (() => void)[] = [];

  constructor(private readonly handler: RequestHandler<Client>) {}

  add(client: Client, request: SetRequest): void {
    const { handler, panicCount } = this;
    const { backlog } = client;
    const previousSerial = backlog.lastSerial;
    backlog.lastSerial = request.serial;
    this.nextSlice ??= setImmediate(() => this.runSlice());
    if (isPanic(request)) {
      this.panicCount += 1;
      handler.run(client, request);
      handler.commit();
      backlog.finish(request.serial);
    } else if (backlog.waiting.size >= MAX_WAITING) {
      handler.skip(client, request, `${request.address}: ${TOO_MANY_REQUESTS}`);
      backlog.finish(request.serial);
    } else {
      const waiting = { request, isAction: handler.isAction(request), previousSerial, panicCount };
      const source = this.sourceOf(client, request.source);
      backlog.waiting.add(waiting);
      source.waiting.push(waiting);
      source.actionCount += Number(waiting.isAction);
      this.turns.add(source);
    }
  }

  /** Whether a long action has yet to be committed, saved or answered. Its own slices will do that. */
  get isFollowingUp(): boolean {
    return this.followUps.length > 0;
  }

  /** Whatever still waits is never run. */
  close(): void {
    clearImmediate(this.nextSlice);
  }

  private sourceOf(client: Client, id?: number): Source<Client> {
    const sources = this.sources.get(client) ?? new Map<number | undefined, Source<Client>>();
    const source = sources.get(id) ?? { client, id, waiting: [], actionCount: 0 };
    this.sources.set(client, sources.set(id, source));
    return source;
  }

  /** The sockets are read between two slices, so a panic or a fader waits only for the slice that is running. */
  private runSlice(): void {
    const { turns, handler, followUps } = this;
    const hasActions = [...turns].some(({ actionCount }) => actionCount > 0);
    const withValuesOnly = [...turns].filter(({ actionCount }) => actionCount === 0);
    if (withValuesOnly.length > 0) {
      handler.commitAhead(() => {
        for (const source of withValuesOnly) this.takeTurn(source);
      });
      handler.commit();
    }
    if (followUps.length > 0) followUps.shift()?.();
    else if (hasActions) this.runActions();
    else handler.onSliceEnd(false);
    this.nextSlice = turns.size + followUps.length > 0 ? setImmediate(() => this.runSlice()) : undefined;
  }

  private runActions(): void {
    const { turns, handler } = this;
    const withActions = [...turns].filter(({ actionCount }) => actionCount > 0);
    const startMs = performance.now();
    // A source that still has requests joins the end of the set, so this loop comes to it again.
    for (const source of turns) {
      this.takeTurn(source);
      if (performance.now() - startMs >= SLICE_MS) break;
    }
    const isAwaited = withActions.some(({ waiting }) => waiting.length === 0);
    const [commit, end] = [(): void => handler.commit(), (): void => handler.onSliceEnd(isAwaited)];
    if (performance.now() - startMs >= LONG_SLICE_MS) this.followUps.push(commit, () => handler.save(), end);
    else for (const step of [commit, end]) step();
  }

  /** Runs at most one action, with the values before and after it, so that they are heard together. */
  private takeTurn(source: Source<Client>): void {
    const { client, waiting } = source;
    let action: SetRequest | undefined;
    let count = 0;
    for (const each of waiting) {
      const { request, isAction } = each;
      const isRepeated = !!action && isRepeat(action, request) && !!waiting[count - 1]?.isAction;
      if (!isRepeated && (count >= MAX_VALUES_IN_TURN || (isAction && action))) break;
      const isOvertaken = request.address === PANIC_ADDRESS && each.panicCount !== this.panicCount;
      if (isRepeated || isOvertaken) this.handler.skip(client, request);
      else this.handler.run(client, request);
      if (isAction) action = request;
      source.actionCount -= Number(isAction);
      client.backlog.waiting.delete(each);
      client.backlog.finish(request.serial);
      count += 1;
    }
    waiting.splice(0, count);
    this.turns.delete(source);
    if (waiting.length > 0) this.turns.add(source);
    else this.sources.get(client)?.delete(source.id);
  }
}
