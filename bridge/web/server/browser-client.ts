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
import type { Surfaces } from "../../surfaces/surfaces.js";
import type { Peer } from "../../transports/websocket.js";
import type { Errand, FromPage, PageSet, PluginLabel, ToPage } from "../protocol/messages.js";
import type { Grant } from "./auth.js";
import { maySet } from "./permissions.js";
import { HELD_UP, StallGuard } from "./stall-guard.js";
import { Feed, type House } from "./updates.js";

export interface Services extends House {
  surfaces(): Promise<Surfaces>;
  plugins(): Promise<PluginLabel[]>;
}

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
    seenSerial: z.int().optional(),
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

const limitOf = ({ mix }: Grant): UserError => new UserError(`this link is only for the mix "${mix}".`);

const orRefusal = (outcome$: Observable<ToPage>): Observable<ToPage> =>
  outcome$.pipe(catchError((error) => of({ type: "notice", text: causeOf(error), isRefusal: true } as const)));

export class BrowserClient {
  private readonly feed: Feed;
  /** The page's changes that are not answered yet, each with the serial that the engine must have reached. */
  private readonly pending: { readonly request: PageSet; readonly awaits: number; readonly atMs: number }[] = [];
  private readonly stalls: StallGuard;
  private readonly lessons$ = new Subject<string>();

  constructor(
    private readonly peer: Peer,
    private readonly pass: Grant,
    private readonly services: Services,
  ) {
    this.feed = new Feed(peer, pass, services);
    this.stalls = new StallGuard(services.patience, () => peer.roundTripMs);
  }

  /** Completes when the page has gone. */
  run(): Observable<unknown> {
    const { peer, feed } = this;
    const { client, surfaces } = this.services;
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
      merge(client.handled$, client.lost$.pipe(map(() => Infinity))).pipe(tap((serial) => this.answer(serial))),
      feed.run(),
    ).pipe(takeUntil(gone$));
  }

  private set(request: PageSet): void {
    const { serial, address, value } = request;
    const { client } = this.services;
    const kind = client.settings.get(address)?.spec.kind;
    const refuse = (reason: string): void => {
      if (!this.peer.isBehind) this.feed.send({ type: "refused", serial, reason });
    };
    let awaits = 0;
    try {
      if (!maySet(this.pass, client, address)) throw limitOf(this.pass);
      // The page is told even while it is behind, since this is what ends its drag.
      if (this.stalls.drops(request, kind, this.pending[0]?.atMs))
        this.feed.send({ type: "refused", serial, reason: HELD_UP });
      else if (kind === "action" && !this.peer.spend(COST.action)) return;
      else awaits = client.set(address, value, refuse);
    } catch (error) {
      refuse(causeOf(error));
      this.peer.spend(COST.refusal);
    }
    this.pending.push({ request, awaits, atMs: performance.now() });
    this.answer(0);
  }

  private answer(handled: number): void {
    const waiting = this.pending.findIndex(({ awaits }) => awaits > handled);
    for (const { request } of this.pending.splice(0, waiting < 0 ? Infinity : waiting)) {
      this.feed.answer(request.serial, request.address);
    }
  }

  private async errand(errand: Errand): Promise<ToPage | undefined> {
    const { client, surfaces, plugins } = this.services;
    if (this.pass.mix !== undefined) throw limitOf(this.pass);
    if (errand.type === "plugins") return { type: "plugins", plugins: await plugins() };
    if (errand.type === "learn" && errand.address !== undefined) this.lessons$.next(errand.address);
    else if (errand.type === "learn") (await surfaces()).tutor.end();
    else if (errand.type === "forget") (await surfaces()).tutor.forget(errand.surface, errand.control);
    else if (errand.type === "adopt") (await surfaces()).adopt(errand.port);
    else if (client.tracks.some(({ id }) => id === errand.track)) client.selected$.next(errand.track);
    return undefined;
  }
}
