/** Faders and knobs, which send their position. */
import { defer, ignoreElements, merge, type Observable, pairwise, startWith, tap, withLatestFrom } from "rxjs";
import { type Absolute, type Binding, feedbackOf, type Wire, wireName, wireOf } from "../../../surface-config/index.js";
import type { Feedback } from "../common/outbox.js";
import { type Direction, directionTo, takenOver } from "../common/takeover.js";
import {
  type Aim,
  adjustable,
  aim$,
  aimed$,
  announce,
  apply,
  type Context,
  type Hint,
  jobOf,
} from "../view/context.js";
import { motorFeedback } from "./motor.js";

function withTakeover(binding: Binding<Absolute>, context: Context): Observable<never> {
  const aims$ = aim$(() => jobOf(binding, context), context);
  const { positions } = context;
  const key = wireName(wireOf(binding.control) as Wire);
  let shown: Partial<Hint> = {};
  const hint = (aim: Aim | undefined, direction: Direction | undefined, isMoving: boolean): void => {
    const address = direction && aim?.slot.address;
    const isNews = direction !== shown.direction || address !== shown.address || (isMoving && direction);
    shown = { address, direction };
    if (isNews) context.hints$.next({ binding, address, direction, isMoving });
  };

  const steering$ = context.inbox.positions$(binding.control).pipe(
    startWith(positions.get(key)),
    pairwise(),
    withLatestFrom(aims$),
    tap(([[from, to = 0], aim]) => {
      positions.set(key, to);
      const setting = adjustable(context, aim);
      if (!aim || !setting) return;
      const value = takenOver(setting, aim.scale, from, to);
      const direction = directionTo(value, aim.scale, to);
      if (value === setting.value && direction) context.tell?.(`${aim.slot.address} is waiting: move ${direction}`);
      else apply(context, aim.slot.address, value);
      hint(aim, direction, true);
      announce(binding, aim, context, direction);
    }),
  );
  const drift$ = aimed$(context, aims$).pipe(
    tap((aimed) => {
      const position = positions.get(key);
      hint(aimed, aimed && position !== undefined ? directionTo(aimed.value, aimed.scale, position) : undefined, false);
    }),
  );
  return merge(steering$, drift$).pipe(ignoreElements());
}

export function faderFeedback(binding: Binding<Absolute>, context: Context): Observable<Feedback> {
  const motor = feedbackOf(binding.control);
  return defer(() => (motor ? motorFeedback(binding, motor, context) : withTakeover(binding, context)));
}
