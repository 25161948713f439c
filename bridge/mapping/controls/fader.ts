/** Faders and knobs, which send their position. */
import { defer, ignoreElements, merge, type Observable, pairwise, startWith, tap, withLatestFrom } from "rxjs";
import {
  type AbsoluteControl,
  type Binding,
  feedbackAddress,
  type MidiAddress,
  midiAddressName,
  midiAddressOf,
} from "../../../surface-config/index.js";
import type { Feedback } from "../common/outbox.js";
import { type Direction, directionTo, softTakeover } from "../common/takeover.js";
import type { Hint, ResolvedTarget, SurfaceContext } from "../view/context.js";
import { motorFeedback } from "./motor.js";

function takeoverInput(binding: Binding<AbsoluteControl>, context: SurfaceContext): Observable<never> {
  const target$ = context.watchTarget(() => context.assignmentOf(binding));
  const { positions } = context.memory;
  const key = midiAddressName(midiAddressOf(binding.control) as MidiAddress);
  let shown: Partial<Hint> = {};
  const hint = (target: ResolvedTarget | undefined, direction: Direction | undefined, isMoving: boolean): void => {
    const address = direction && target?.slot.address;
    const isChanged = direction !== shown.direction || address !== shown.address || (isMoving && direction);
    shown = { address, direction };
    if (isChanged) context.hints$.next({ binding, address, direction, isMoving });
  };

  const input$ = context.inbox.positions$(binding.control).pipe(
    startWith(positions.get(key)),
    pairwise(),
    withLatestFrom(target$),
    tap(([[from, to = 0], target]) => {
      positions.set(key, to);
      const setting = context.adjustableSetting(target);
      if (!target || !setting) return;
      const value = softTakeover(setting, target.scale, from, to);
      const direction = directionTo(value, target.scale, to);
      if (value === setting.value && direction) context.trace?.(`${target.slot.address} is waiting: move ${direction}`);
      else context.setValue(target.slot.address, value);
      hint(target, direction, true);
      context.showMove(binding, target, direction);
    }),
  );
  const valueChanges$ = context.withSetting(target$).pipe(
    tap((current) => {
      const position = positions.get(key);
      if (!current || position === undefined) hint(current, undefined, false);
      else hint(current, directionTo(current.value, current.scale, position), false);
    }),
  );
  return merge(input$, valueChanges$).pipe(ignoreElements());
}

export function faderFeedback(binding: Binding<AbsoluteControl>, context: SurfaceContext): Observable<Feedback> {
  const motor = feedbackAddress(binding.control);
  return defer(() => (motor ? motorFeedback(binding, motor, context) : takeoverInput(binding, context)));
}
