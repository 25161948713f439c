/** What one page is sent. Nothing is queued: this only notes what is out of date, and sends that as it then stands. */
import { auditTime, interval, merge, type Observable, Subject, startWith, tap } from "rxjs";
import type { Frame, Impulses } from "../../../engine/remote.js";
import type { EngineClient } from "../../client/engine-client.js";
import type { Roster } from "../../surfaces/status.js";
import type { Peer } from "../../transports/websocket.js";
import type { ToPage } from "../protocol/messages.js";
import type { Auth, Grant } from "./auth.js";
import { helloFor, maySee, seesTrack } from "./permissions.js";

export interface House {
  readonly client: EngineClient;
  readonly roster: Roster;
  readonly gate: Auth;
  /** How many times longer than usual anything may take. */
  readonly patience: number;
}

export const BEAT_MS = 100;
const SILENCE_MS = 2000;
const GATHER_MS = 10;

/** In the order that they are sent. All but the first two are only for the whole console. */
const TOPICS = ["lost", "hello", "layout", "links", "roster", "selected"] as const;
type Topic = (typeof TOPICS)[number];

export class Feed {
  /** The serial of the page's latest `set` that has been dealt with. */
  private handled = 0;
  private answered = 0;
  private readonly due = new Set<Topic>();
  private readonly unsent = new Set<string>();
  private readonly pictured = new WeakSet<Impulses>();
  private readonly answers$ = new Subject<void>();
  /** Whether it sees each track. */
  private seen: readonly boolean[] = [];

  constructor(
    private readonly peer: Peer,
    private readonly pass: Grant,
    private readonly house: House,
  ) {}

  run(): Observable<unknown> {
    const { client, roster } = this.house;
    const dueOn = (events$: Observable<unknown>, ...topics: Topic[]): Observable<unknown> =>
      events$.pipe(
        tap(() => {
          for (const topic of topics) this.due.add(topic);
        }),
      );
    const changes$ = merge(
      dueOn(client.lost$, "lost"),
      dueOn(client.tracks$, "hello", "links"),
      dueOn(client.layout$, "layout"),
      dueOn(roster.changes$.pipe(startWith(0)), "roster"),
      dueOn(client.selected$, "selected"),
      client.changes$.pipe(tap((address) => this.unsent.add(address))),
      this.answers$,
    );
    return merge(
      interval(BEAT_MS).pipe(
        startWith(0),
        tap(() => this.beat()),
      ),
      changes$.pipe(
        auditTime(GATHER_MS),
        tap(() => this.flush()),
      ),
      client.frames$.pipe(tap((frame) => this.show(frame))),
      client.news$.pipe(tap((news) => this.pass.mix === undefined && !this.peer.isBehind && this.send(news))),
      client.watching$,
    );
  }

  /** The page has ignored this address while it waited for the answer, so it is sent again. */
  answer(serial: number, address: string): void {
    this.handled = serial;
    if (this.house.client.settings.has(address)) this.unsent.add(address);
    this.answers$.next();
  }

  send(message: ToPage): void {
    this.peer.send(JSON.stringify(message));
  }

  private beat(): void {
    const { client, patience } = this.house;
    if (this.peer.isBehind) return;
    const status = client.isConnected ? client.meters?.status : undefined;
    const atMs = Math.round(performance.now());
    this.send({ type: "beat", atMs, silenceMs: SILENCE_MS * patience, mix: this.pass.mix, status });
    this.flush();
  }

  private show(frame: Frame): void {
    if (this.peer.isBehind || this.due.has("hello")) return;
    this.send({ type: "frame", tracks: frame.tracks.filter((_, index) => this.seen[index]) });
  }

  private flush(): void {
    const { pass, due, unsent, pictured, handled } = this;
    const { client } = this.house;
    if (this.peer.isBehind) return;
    const topics = pass.mix === undefined ? TOPICS : TOPICS.slice(0, 2);
    for (const topic of topics.filter((each) => due.delete(each))) {
      const message = this.messageOn(topic);
      if (message) this.send(message);
    }
    for (const picture of pass.mix === undefined ? client.impulses.values() : []) {
      if (!pictured.has(picture)) this.send(picture);
      pictured.add(picture);
    }
    const values = [...unsent].flatMap((address) => {
      const setting = maySee(pass, client, address) && client.settings.get(address);
      return setting ? [[address, setting.value] as const] : [];
    });
    unsent.clear();
    if (values.length > 0 || this.answered !== handled) this.send({ type: "changed", handled, values });
    this.answered = handled;
  }

  private messageOn(topic: Topic): ToPage | undefined {
    const { client, roster, gate } = this.house;
    switch (topic) {
      case "lost":
        return { type: "lost" };
      case "hello":
        this.seen = client.tracks.map(({ id }) => seesTrack(this.pass, client, id));
        return client.isConnected ? helloFor(this.pass, client, this.handled) : undefined;
      case "layout":
        return client.layout$.value;
      case "links": {
        const mixTokens = client.monitors.map((mix) => [mix, gate.tokenFor(mix)] as const);
        return { type: "links", origins: gate.isOpen ? gate.origins : [], token: gate.tokenFor(), mixTokens };
      }
      case "roster":
        return { type: "roster", ...roster.state };
      case "selected":
        return { type: "selected", track: client.selected$.value };
    }
  }
}
