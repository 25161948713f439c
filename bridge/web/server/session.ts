/** What one page asks for: checked, and then done. */
import {
  catchError,
  defer,
  EMPTY,
  filter,
  map,
  merge,
  mergeMap,
  type Observable,
  of,
  Subject,
  switchMap,
  takeUntil,
  tap,
} from "rxjs";
import { z } from "zod";
import { causeOf, parseMessage, UserError } from "../../../engine/remote.js";
import type { Surfaces } from "../../surfaces.js";
import type { Peer } from "../../transports/websocket.js";
import type { Errand, FromPage, PageSet, PluginLabel, ToPage } from "../messages.js";
import { Feed, type House } from "./feed.js";
import type { Pass } from "./gate.js";
import { maySet } from "./scope.js";

export interface Services extends House {
  surfaces(): Promise<Surfaces>;
  plugins(): Promise<PluginLabel[]>;
}

/** How old the page's view may have become by the time that its change arrives. */
const STALE_MS = 1500;
/** In messages. An action or an errand may hold up the engine's controls, or use the disk. A refusal costs a search. */
const COST = { action: 50, refusal: 20 } as const;

const text = z.string().max(1000);
const fromPage: z.ZodType<FromPage> = z.discriminatedUnion("type", [
  z.strictObject({
    type: z.literal("set"),
    serial: z.int(),
    address: text,
    value: z.union([z.number(), z.boolean(), z.string(), z.literal(-Infinity)]),
    seenMs: z.number().optional(),
  }),
  z.strictObject({ type: z.literal("select"), track: text }),
  z.strictObject({ type: z.literal("learn"), address: text.optional() }),
  z.strictObject({ type: z.literal("forget"), surface: text, control: text }),
  z.strictObject({ type: z.literal("adopt"), port: text }),
  z.strictObject({ type: z.literal("plugins") }),
]);

function read(written: string): FromPage | undefined {
  try {
    return fromPage.parse(parseMessage(written));
  } catch {
    return undefined;
  }
}

const limitOf = ({ mix }: Pass): UserError => new UserError(`this link is only for the mix "${mix}".`);

const orRefusal = (outcome$: Observable<ToPage>): Observable<ToPage> =>
  outcome$.pipe(catchError((error) => of({ type: "notice", text: causeOf(error), isRefusal: true } as const)));

export class Session {
  private readonly feed: Feed;
  /** The page's changes that are not answered yet, each with the serial that the engine must have reached. */
  private readonly pending: { readonly request: PageSet; readonly awaits: number }[] = [];
  private readonly lessons$ = new Subject<string>();

  constructor(
    private readonly peer: Peer,
    private readonly pass: Pass,
    private readonly services: Services,
  ) {
    this.feed = new Feed(peer, pass, services);
  }

  /** Completes when the page has gone. */
  run(): Observable<unknown> {
    const { peer, feed } = this;
    const { desk, surfaces } = this.services;
    const gone$ = new Subject<void>();
    const outcomes$ = peer.texts$.pipe(
      tap({ complete: () => gone$.next() }),
      mergeMap((written) => {
        const request = read(written);
        if (!request) peer.drop("it sent a message that is not valid");
        else if (request.type === "set") this.set(request);
        else if (peer.spend(COST.action)) return orRefusal(defer(() => this.errand(request)).pipe(filter(Boolean)));
        return EMPTY;
      }),
    );
    const lesson$ = (address: string): Observable<ToPage> =>
      defer(surfaces).pipe(
        switchMap(({ tutor }) => tutor.learn$(address)),
        map((said) => ({ type: "notice", text: said, isRefusal: false })),
      );
    const learned$ = this.lessons$.pipe(switchMap((address) => orRefusal(lesson$(address))));
    return merge(
      merge(learned$, outcomes$).pipe(tap((message) => feed.send(message))),
      merge(desk.handled$, desk.lost$.pipe(map(() => Infinity))).pipe(tap((serial) => this.answer(serial))),
      feed.run(),
    ).pipe(takeUntil(gone$));
  }

  private set(request: PageSet): void {
    const { serial, address, value, seenMs = Infinity } = request;
    const { desk, patience } = this.services;
    const refuse = (reason: string): void => {
      if (!this.peer.isBehind) this.feed.send({ type: "refused", serial, reason });
    };
    let awaits = 0;
    try {
      if (!maySet(this.pass, desk, address)) throw limitOf(this.pass);
      if (performance.now() - seenMs > STALE_MS * patience)
        throw new UserError("a change was held up on its way, and was dropped.");
      if (desk.settings.get(address)?.spec.kind === "action" && !this.peer.spend(COST.action)) return;
      awaits = desk.set(address, value, refuse);
    } catch (error) {
      refuse(causeOf(error));
      this.peer.spend(COST.refusal);
    }
    this.pending.push({ request, awaits });
    this.answer(0);
  }

  private answer(handled: number): void {
    const waiting = this.pending.findIndex(({ awaits }) => awaits > handled);
    for (const { request } of this.pending.splice(0, waiting < 0 ? Infinity : waiting)) {
      this.feed.answer(request.serial, request.address);
    }
  }

  private async errand(errand: Errand): Promise<ToPage | undefined> {
    const { desk, surfaces, plugins } = this.services;
    if (this.pass.mix !== undefined) throw limitOf(this.pass);
    if (errand.type === "plugins") return { type: "plugins", plugins: await plugins() };
    if (errand.type === "learn" && errand.address !== undefined) this.lessons$.next(errand.address);
    else if (errand.type === "learn") (await surfaces()).tutor.end();
    else if (errand.type === "forget") (await surfaces()).tutor.forget(errand.surface, errand.control);
    else if (errand.type === "adopt") (await surfaces()).adopt(errand.port);
    else if (desk.tracks.some(({ id }) => id === errand.track)) desk.selected$.next(errand.track);
    return undefined;
  }
}
