/** The engine's parameters and meters, mirrored for the surfaces. */
import {
  distinctUntilChanged,
  filter,
  map,
  merge,
  type Observable,
  ReplaySubject,
  Subject,
  type Subscription,
} from "rxjs";
import {
  at,
  type Changed,
  coerce,
  type Hello,
  type Impulses,
  type Meters,
  type Spec,
  type TrackLabel,
  UserError,
  unknownAddress,
  type Value,
} from "../engine/remote.js";
import type { EngineLink, LinkEvent } from "./transports/engine.js";

export const TAP_ADDRESS = "/tempo/tap";

export interface Setting {
  readonly spec: Spec;
  readonly value: Value;
}

/**
 * A change shows here at once, and the engine's word on that address is ignored until it has seen the change. So
 * however late its answers are, no surface is ever shown an older value than its own last one.
 */
export class Desk {
  /** Emits whenever the engine is found, at first or after a restart, and when addresses come or go. */
  readonly tracks$ = new ReplaySubject<readonly TrackLabel[]>(1);
  readonly meters$ = new Subject<Meters>();
  /** The address of each value that changes. */
  readonly changes$ = new Subject<string>();
  /** Each tap of the tempo, and each beat of MIDI clock. */
  readonly beats$ = new Subject<void>();
  readonly settings = new Map<string, Setting>();
  /** The latest for each track that is in an alignment group. */
  readonly impulses = new Map<string, Impulses>();
  name = "";
  tracks: readonly TrackLabel[] = [];
  inserts?: Hello["inserts"];
  meters?: Meters;
  isConnected = false;
  private serial = 0;
  private readonly unconfirmed = new Map<string, number>();
  private readonly refusalHandlers = new Map<number, (reason: string) => void>();
  private readonly subscription: Subscription;

  constructor(private readonly link: EngineLink) {
    this.subscription = link.events$.subscribe((event) => this.handle(event));
  }

  /** The setting, once the engine has been found and whenever it changes; undefined if the show has no such address. */
  watch(address: string): Observable<Setting | undefined> {
    return merge(this.tracks$, this.changes$.pipe(filter((changed) => changed === address))).pipe(
      map(() => this.settings.get(address)),
      distinctUntilChanged(),
    );
  }

  /** Throws what it can tell at once. What only the engine can refuse comes later, through `onRefused`. */
  set(address: string, wanted: Value, onRefused?: (reason: string) => void): void {
    if (!this.isConnected) throw new UserError(`${address}: the engine is not running.`);
    const setting = this.settings.get(address);
    if (!setting) throw unknownAddress(address, this.settings.keys());
    const value = at(address, () => coerce(setting.spec, wanted));
    this.serial += 1;
    if (onRefused) this.refusalHandlers.set(this.serial, onRefused);
    this.link.send({ type: "set", serial: this.serial, address, value });
    if (address === TAP_ADDRESS && value) this.beats$.next();
    if (setting.spec.kind === "action") return;
    this.unconfirmed.set(address, this.serial);
    this.store(address, value);
  }

  close(): void {
    this.subscription.unsubscribe();
  }

  private handle(event: LinkEvent): void {
    if (event.type === "hello") this.greet(event);
    else if (event.type === "changed") this.confirm(event);
    else if (event.type === "refused") this.refusalHandlers.get(event.serial)?.(event.reason);
    else if (event.type === "meters") this.meter(event);
    else if (event.type === "impulses") this.impulses.set(event.track, event);
    else this.isConnected = false;
  }

  private greet({ name, tracks, inserts, specs, parameters, status }: Hello): void {
    const before = new Map(this.settings);
    for (const collection of [this.settings, this.unconfirmed, this.refusalHandlers]) collection.clear();
    for (const [address, spec, value] of parameters) this.settings.set(address, { spec: specs[spec] as Spec, value });
    Object.assign(this, { name, tracks, inserts, isConnected: true, meters: { type: "meters", tracks: [], status } });
    this.tracks$.next(tracks);
    for (const [address, { value }] of before) {
      if ((this.settings.get(address)?.value ?? value) !== value) this.changes$.next(address);
    }
  }

  private confirm({ handled, values }: Changed): void {
    for (const serial of this.refusalHandlers.keys()) if (serial <= handled) this.refusalHandlers.delete(serial);
    for (const [address, value] of values) {
      if ((this.unconfirmed.get(address) ?? 0) > handled) continue;
      this.unconfirmed.delete(address);
      this.store(address, value);
    }
  }

  private meter(meters: Meters): void {
    this.meters = meters;
    this.meters$.next(meters);
  }

  private store(address: string, value: Value): void {
    const setting = this.settings.get(address);
    if (!setting || setting.value === value) return;
    this.settings.set(address, { ...setting, value });
    this.changes$.next(address);
  }
}
