import { map, type Observable, of, type SchedulerLike, type Subject, switchMap } from "rxjs";
import { at, causeOf, isAdjustable, type Spec, type Value } from "../../../engine/remote.js";
import { BASE_LAYER, type Binding, type Job, type Profile } from "../../../surface-config/index.js";
import type { EngineClient, Setting } from "../../client/engine-client.js";
import type { Inbox } from "../common/inbox.js";
import { type Scale, scaleOf } from "../common/scale.js";
import type { Direction } from "../common/takeover.js";
import type { Slot } from "./pages.js";
import { isBorrowed, isSameSlot, slotOf } from "./slots.js";
import type { Unit, View } from "./view.js";

/** News of a control without a motor. It has no direction once it has met its value. */
export interface Hint {
  readonly binding: Binding;
  readonly address?: string;
  readonly direction?: Direction;
  readonly isMoving: boolean;
}

/** What every control's pipeline is made from. Each acts on the desk, and emits the feedback for its control. */
export interface Context {
  readonly profile: Profile;
  readonly client: EngineClient;
  readonly view: View;
  readonly unit: Unit;
  readonly inbox: Inbox;
  readonly hints$: Subject<Hint>;
  /** What each touched fader is working on, by its wire. This outlives a reload of the profile. */
  readonly touches: Map<string, Aim | undefined>;
  /** Where each control without a motor was last heard to be, by its wire. So does this. */
  readonly positions: Map<string, number>;
  readonly clock: SchedulerLike;
  /** Present while someone is monitoring: says what a message did. */
  readonly tell?: (what: string) => void;
  readonly warn: (message: string) => void;
}

/** A parameter that a control is working on. */
export interface Aim {
  readonly job: Job;
  readonly slot: Slot;
  readonly spec: Spec;
  readonly scale: Scale;
}

/** The control's job in the uppermost layer that gives it one. */
export function jobOf({ jobs }: Binding, { view }: Context): Job | undefined {
  return jobs.get(view.state.layers.findLast((layer) => jobs.has(layer)) ?? BASE_LAYER);
}

export const positionOf = ({ strip }: Pick<Job, "strip">, { view, unit }: Context): number =>
  view.positionOf(unit, strip);

/** A mapping can still be wrong for an insert, whose parameters were unknown when the profile was checked. */
export function guarded<T>({ warn }: Context, action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    warn(causeOf(error));
    return undefined;
  }
}

export function aimOf(job: Job | undefined, context: Context): Aim | undefined {
  const slot = job && slotOf(context.view, job.to, positionOf(job, context));
  const spec = slot && context.client.settings.get(slot.address)?.spec;
  if (!job || !slot || !spec) return undefined;
  const isInverted = !!job.invert !== !!slot.isInverted;
  return guarded(context, () => ({
    job,
    slot,
    spec,
    scale: at(slot.address, () => scaleOf(spec, isBorrowed(context.view, job.to) ? {} : job, isInverted)),
  }));
}

/** Follows banks, pages, layers and the selection. */
export function aim$(job: () => Job | undefined, context: Context): Observable<Aim | undefined> {
  return context.view.watch(
    () => aimOf(job(), context),
    (a, b) => a?.spec === b?.spec && a?.job === b?.job && isSameSlot(a?.slot, b?.slot),
  );
}

/** The aim with its setting, whenever either changes. */
export function aimed$(
  { client }: Context,
  aims$: Observable<Aim | undefined>,
): Observable<(Aim & Setting) | undefined> {
  return aims$.pipe(
    switchMap((aim) =>
      aim ? client.watch(aim.slot.address).pipe(map((setting) => setting && { ...aim, ...setting })) : of(undefined),
    ),
  );
}

/** Nothing for what cannot be moved just now. */
export function adjustable({ client }: Context, aim: Aim | undefined): Setting | undefined {
  const setting = aim && client.settings.get(aim.slot.address);
  return setting && isAdjustable(setting.spec) && client.isConnected ? setting : undefined;
}

export function apply(context: Context, address: string, value: Value, restore?: Value): void {
  if (!context.client.isConnected) return;
  guarded(context, () => context.client.set(address, value, context.warn, restore));
  context.tell?.(`${address} ${typeof value === "number" ? Number(value.toPrecision(4)) : value}`);
}

/** Lets the display of the control's strip follow it. */
export function announce(binding: Binding, { job, slot }: Aim, context: Context, direction?: Direction): void {
  if (binding.strip !== undefined) context.view.moves$.next({ position: positionOf(job, context), slot, direction });
}
