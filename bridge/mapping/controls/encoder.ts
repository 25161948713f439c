import { EMPTY, ignoreElements, map, merge, type Observable, tap, withLatestFrom } from "rxjs";
import { coerce, type Spec, stepsAcross, travelOf, type Value, valueAt } from "../../../engine/remote.js";
import { type Binding, type ControlOf, feedbackOf, labelOf, type Wire, wireOf } from "../../../surface-config/index.js";
import type { Setting } from "../../client/engine-client.js";
import { messagesOn, TICKS_OF } from "../../protocols/wires.js";
import type { Feedback } from "../common/outbox.js";
import { drawnIn, type Scale } from "../common/scale.js";
import { adjustable, aim$, aimed$, announce, apply, type Context, jobOf } from "../view/context.js";

type Encoder = ControlOf<"encoder">;

export const isCentred = (spec: Spec): boolean => spec.kind === "number" && spec.min === -spec.max;

/** So that a turn out and back ends exactly in the centre. */
const tidied = (position: number): number => Math.round(position * 1e9) / 1e9;

function turned({ spec, value }: Setting, scale: Scale, turn: number, ticks: number): Value {
  if (!scale.includes(value)) return drawnIn(spec, value, scale, turn / ticks);
  const span = travelOf(spec, scale.valueAt(1)) - travelOf(spec, scale.valueAt(0));
  const step = spec.kind === "number" ? spec.step : undefined;
  const isSmooth = spec.kind === "number" && spec.taper !== "notes" && stepsAcross(spec) * Math.abs(span) > ticks;
  const smooth = isSmooth ? scale.valueAt(tidied(scale.positionOf(value) + turn / ticks)) : value;
  if (isSmooth && (smooth !== value || !step)) return smooth;
  // A tick must reach the next value of a parameter that has only a few.
  const steps = turn * Math.sign(span);
  const next = step
    ? coerce(spec, Number(value) + steps * step)
    : valueAt(spec, travelOf(spec, value) + steps / stepsAcross(spec));
  return scale.includes(next) ? next : scale.valueAt(turn > 0 ? 1 : 0);
}

/** 0 is dark. What has a centre is a dot, and anything else fills from the left. */
function ringValue({ first, last, fill, centre }: Encoder["ringValues"], spec: Spec, position: number): number {
  const lit = first + Math.round(position * (last - first));
  return lit | (isCentred(spec) ? (position === 0.5 ? centre : 0) : fill);
}

export function encoderFeedback(binding: Binding<Encoder>, context: Context): Observable<Feedback> {
  const { control } = binding;
  const [wire, ring] = [wireOf(control), feedbackOf(control)];
  const aims$ = aim$(() => jobOf(binding, context), context);
  const isNrpn = wire?.kind === "nrpn";
  const turns$ = merge(
    context.inbox.values$(wire, isNrpn ? "msb" : "whole").pipe(map(TICKS_OF[control.encoding])),
    context.inbox.values$(wire, "step"),
  );
  const steering$ = turns$.pipe(
    withLatestFrom(aims$),
    tap(([turn, aim]) => {
      const setting = adjustable(context, aim);
      if (!aim || !setting || turn === 0) return;
      apply(context, aim.slot.address, turned(setting, aim.scale, turn, aim.job.ticks ?? control.ticks));
      announce(binding, aim, context);
    }),
    ignoreElements(),
  );
  const ring$ = (to: Wire): Observable<Feedback> =>
    aimed$(context, aims$).pipe(
      map((aimed) => (aimed ? ringValue(control.ringValues, aimed.spec, aimed.scale.positionOf(aimed.value)) : 0)),
      map((value) => ({ key: labelOf(binding), kind: "state", messages: messagesOn(to, value) })),
    );
  return merge(steering$, ring ? ring$(ring) : EMPTY);
}
