/** Faders and knobs, which send their position. */
import {
  defer,
  distinctUntilChanged,
  EMPTY,
  ignoreElements,
  map,
  merge,
  type Observable,
  of,
  pairwise,
  startWith,
  switchMap,
  take,
  tap,
  timer,
  withLatestFrom,
} from "rxjs";
import {
  type Absolute,
  type Binding,
  feedbackOf,
  fullScaleOf,
  labelOf,
  touchOf,
  type Wire,
} from "../../surface-config/index.js";
import { messagesOn } from "../protocols/wires.js";
import { adjustable, aim$, aimed$, announce, apply, type Context, jobOf } from "./context.js";
import type { Feedback } from "./outbox.js";
import { type Direction, directionTo, takenOver } from "./takeover.js";
import { lapsing } from "./time.js";

/** A fader that moves without reporting a touch, under a glove for example, counts as held until it rests this long. */
const REST_MS = 100;
/** A last position may follow a release by this much. */
const TRAILING_MS = 50;
/** A 10-bit fader stops this far short of the top. */
const END_SNAP = 16 / 16_383;

const topOf = (control: Absolute): number => control.top ?? fullScaleOf(control);

/** From 0 to 1. A control has no position in the very middle, so the one above counts, and a pan can be centred. */
function positions$(control: Absolute, { inbox }: Context): Observable<number> {
  const top = topOf(control);
  return inbox
    .positions$(control)
    .pipe(map((sent) => (sent / top > 1 - END_SNAP ? 1 : sent === Math.round(top / 2) ? 0.5 : sent / top)));
}

function withMotor(binding: Binding<Absolute>, motor: Wire, context: Context): Observable<Feedback> {
  const { control } = binding;
  const moves$ = positions$(control, context);
  const aims$ = aim$(() => jobOf(binding, context), context);
  const touched$ = context.inbox.values$(touchOf(control)).pipe(map(Boolean), startWith(false), distinctUntilChanged());

  const untouched$ = moves$.pipe(
    map(() => true),
    lapsing(REST_MS, false, context.clock),
    startWith(false),
  );
  const held$ = touched$.pipe(
    switchMap((touched) => (touched ? of(true) : untouched$)),
    distinctUntilChanged(),
  );

  // A held fader stays with its parameter through a change of bank or page. Otherwise the new one would jump to the hand.
  const afterTrailing$ = timer(TRAILING_MS, context.clock).pipe(switchMap(() => aims$));
  const heldAim$ = merge(
    touched$.pipe(switchMap((touched) => (touched ? aims$.pipe(take(1)) : EMPTY))),
    held$.pipe(switchMap((held, count) => (held ? EMPTY : count === 0 ? aims$ : afterTrailing$))),
  );
  const steering$ = moves$.pipe(
    withLatestFrom(heldAim$),
    tap(([position, aim]) => {
      if (!aim || !adjustable(context, aim)) return;
      apply(context, aim.slot.address, aim.scale.valueAt(position));
      announce(binding, aim, context);
    }),
    ignoreElements(),
  );

  const wanted$ = aimed$(context, aims$).pipe(map((aimed) => (aimed ? aimed.scale.positionOf(aimed.value) : 0)));
  // The first thing that a hand does is to withdraw any position that has not been sent yet.
  const whileHeld$ = (control.echo === "immediate" ? moves$ : EMPTY).pipe(startWith(undefined));
  const motor$ = held$.pipe(
    switchMap((held) => (held ? whileHeld$ : wanted$)),
    map(
      (position): Feedback => ({
        key: labelOf(binding),
        kind: "state",
        messages:
          position === undefined ? undefined : messagesOn(motor, Math.round(position * topOf(control)), control.bits),
      }),
    ),
  );
  return merge(motor$, steering$);
}

function withTakeover(binding: Binding<Absolute>, context: Context): Observable<never> {
  const aims$ = aim$(() => jobOf(binding, context), context);
  let position: number | undefined;
  let shown: Direction | undefined;
  const hint = (direction: Direction | undefined, isMoving: boolean): void => {
    if (direction !== shown || (isMoving && direction)) context.hints$.next({ binding, direction, isMoving });
    shown = direction;
  };

  const steering$ = positions$(binding.control, context).pipe(
    startWith(undefined),
    pairwise(),
    withLatestFrom(aims$),
    tap(([[from, to = 0], aim]) => {
      position = to;
      const setting = adjustable(context, aim);
      if (!aim || !setting) return;
      const value = takenOver(setting, aim.scale, from, to);
      const direction = directionTo(value, aim.scale, to);
      if (value === setting.value && direction) context.tell?.(`${aim.slot.address} is waiting: move ${direction}`);
      else apply(context, aim.slot.address, value);
      hint(direction, true);
      announce(binding, aim, context, direction);
    }),
  );
  const drift$ = aimed$(context, aims$).pipe(
    tap((aimed) =>
      hint(aimed && position !== undefined ? directionTo(aimed.value, aimed.scale, position) : undefined, false),
    ),
  );
  return merge(steering$, drift$).pipe(ignoreElements());
}

export function faderFeedback(binding: Binding<Absolute>, context: Context): Observable<Feedback> {
  const motor = feedbackOf(binding.control);
  return motor ? withMotor(binding, motor, context) : defer(() => withTakeover(binding, context));
}
