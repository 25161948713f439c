/** A fader or knob that goes where it is sent. */
import {
  distinctUntilChanged,
  EMPTY,
  filter,
  ignoreElements,
  map,
  merge,
  type Observable,
  of,
  startWith,
  switchMap,
  tap,
  timer,
  withLatestFrom,
} from "rxjs";
import type { Value } from "../../../engine/remote.js";
import {
  type Absolute,
  type Binding,
  type Job,
  labelOf,
  topOf,
  touchOf,
  type Wire,
  wireName,
} from "../../../surface-config/index.js";
import type { Setting } from "../../client/engine-client.js";
import { messagesOn } from "../../protocols/wires.js";
import type { Feedback } from "../common/outbox.js";
import { takenOver } from "../common/takeover.js";
import { lapsing } from "../common/time.js";
import { type Aim, adjustable, aim$, aimed$, aimOf, announce, apply, type Context, jobOf } from "../view/context.js";

/** A fader that moves without reporting a touch, under a glove for example, counts as held until it rests this long. */
const REST_MS = 100;
/** A last position may follow a release by this much. */
const TRAILING_MS = 50;
/** The longest that a motor takes to get anywhere. */
const TRAVEL_MS = 400;
/** How far a hand that slips may have pushed the fader the other way. */
const SLIP = 0.05;

/**
 * A motor fader is where its value is, except when that is outside its range, or when it is caught on its way from one
 * parameter to another. For that gesture it has to take over as if it had no motor.
 */
class Hand {
  private last?: { readonly aim: Aim; readonly position: number };
  private left?: { readonly position: number; readonly atMs: number };
  private isAstray = false;

  move(aim: Aim, setting: Setting, position: number, nowMs: number): Value {
    const { left, last } = this;
    const isFirst = last?.aim.slot.address !== aim.slot.address;
    if (isFirst && left && nowMs - left.atMs < TRAVEL_MS) {
      const goal = aim.scale.positionOf(setting.value);
      this.isAstray =
        Math.abs(position - left.position) + Math.abs(position - goal) <= Math.abs(goal - left.position) + 2 * SLIP;
    }
    this.isAstray ||= !aim.scale.includes(setting.value);
    this.last = { aim, position };
    return this.isAstray
      ? takenOver(setting, aim.scale, isFirst ? undefined : last?.position, position)
      : aim.scale.valueAt(position);
  }

  /** `aim` is what the fader is to show now. */
  letGo(aim: Aim | undefined, nowMs: number): void {
    const { last } = this;
    if (last)
      this.left = last.aim.slot.address === aim?.slot.address ? undefined : { position: last.position, atMs: nowMs };
    this.last = undefined;
    this.isAstray = false;
  }
}

export function motorFeedback(binding: Binding<Absolute>, motor: Wire, context: Context): Observable<Feedback> {
  const { control } = binding;
  const { inbox, clock, touches } = context;
  const key = wireName(motor);
  const job = (): Job | undefined => jobOf(binding, context);
  const hand = new Hand();
  let position: number | undefined;

  const moves$ = inbox.positions$(control);
  const aims$ = aim$(job, context);
  const touched$ = inbox
    .values$(touchOf(control))
    .pipe(map(Boolean), startWith(touches.has(key)), distinctUntilChanged());
  const untouched$ = moves$.pipe(
    map(() => true),
    lapsing(REST_MS, false, clock),
    startWith(false),
  );
  const held$ = touched$.pipe(
    switchMap((touched) => (touched ? of(true) : untouched$)),
    distinctUntilChanged(),
  );

  // A held fader stays with its parameter through a change of bank or page. Otherwise the new one would jump to the hand.
  const touchedAim$ = touched$.pipe(
    tap((touched) => (touched ? touches.has(key) || touches.set(key, aimOf(job(), context)) : touches.delete(key))),
    filter(Boolean),
    map(() => touches.get(key)),
  );
  const afterTrailing$ = timer(TRAILING_MS, clock).pipe(switchMap(() => aims$));
  const freeAim$ = held$.pipe(switchMap((held, count) => (held ? EMPTY : count === 0 ? aims$ : afterTrailing$)));
  const steering$ = moves$.pipe(
    withLatestFrom(merge(touchedAim$, freeAim$)),
    tap(([to, aim]) => {
      position = to;
      const setting = adjustable(context, aim);
      if (!aim || !setting) return;
      apply(context, aim.slot.address, hand.move(aim, setting, to, clock.now()));
      announce(binding, aim, context);
    }),
    ignoreElements(),
  );

  const wanted$ = aimed$(context, aims$).pipe(
    map((aimed) => {
      // An endless knob that was put back after every slow tick would never get from one choice to the next.
      const isThere =
        control.type === "knob" && position !== undefined && aimed?.scale.valueAt(position) === aimed?.value;
      if (!isThere || !aimed) position = aimed?.scale.positionOf(aimed.value) ?? 0;
      return position;
    }),
  );
  // The first thing that a hand does is to withdraw any position that has not been sent yet.
  const whileHeld$ = (control.echo === "immediate" ? moves$ : EMPTY).pipe(startWith(undefined));
  const motor$ = held$.pipe(
    tap((held) => held || hand.letGo(aimOf(job(), context), clock.now())),
    switchMap((held) => (held ? whileHeld$ : wanted$)),
    map(
      (to): Feedback => ({
        key: labelOf(binding),
        kind: "state",
        messages: to === undefined ? undefined : messagesOn(motor, Math.round(to * topOf(control)), control.bits),
      }),
    ),
  );
  return merge(motor$, steering$);
}
