/** An LED, on its own or in a button. */
import {
  combineLatest,
  distinctUntilChanged,
  EMPTY,
  filter,
  identity,
  map,
  type Observable,
  of,
  startWith,
  switchMap,
  timer,
} from "rxjs";
import {
  BASE_LAYER,
  type Binding,
  type ControlOf,
  feedbackOf,
  isAbsolute,
  labelOf,
  NOTHING,
} from "../../../surface-config/index.js";
import { messagesOn } from "../../protocols/wires.js";
import type { Light } from "../common/button-role.js";
import type { Feedback } from "../common/outbox.js";
import type { Direction } from "../common/takeover.js";
import { lapsing } from "../common/time.js";
import { type Context, type Hint, jobOf } from "../view/context.js";
import { roleOf } from "./roles.js";

type Lit = Binding<ControlOf<"button" | "led">>;

/** How long after a move an LED that has other work goes on showing the way. */
const HINT_MS = 2000;
/** Half the period of a light that the device has no value for. One LED can then tell up from down. */
const BLINK_MS = { blinking: 250, clip: 100, up: 125, down: 400 } as const;

function hints$(led: Lit, hasWork: boolean, context: Context): Observable<Direction | undefined> {
  const isFor = ({ binding: { control, strip, jobs } }: Hint, direction: Direction): boolean =>
    isAbsolute(control) &&
    control[direction]?.toLowerCase() === led.name.toLowerCase() &&
    (led.strip === undefined || led.strip === (strip ?? jobs.get(BASE_LAYER)?.strip ?? 0));
  return context.hints$.pipe(
    filter((hint) => isFor(hint, "up") || isFor(hint, "down")),
    map((hint) =>
      hint.direction && isFor(hint, hint.direction) && (hint.isMoving || !hasWork) ? hint.direction : undefined,
    ),
    hasWork ? lapsing(HINT_MS, undefined, context.clock) : identity,
    startWith<Direction | undefined>(undefined),
  );
}

function values$({ control }: Lit, light: Light, { profile, clock }: Context): Observable<number> {
  const values = { off: 0, on: 127, ...profile.lights, ...control.lights };
  if (light === "off" || light === "on" || light === "signal") return of(values[light] ?? values.on);
  const own = values[light];
  if (own !== undefined) return of(own);
  return timer(0, BLINK_MS[light], clock).pipe(map((count) => (count % 2 === 0 ? values.on : values.off)));
}

/** `selfLit$` says when the device may have changed the LED by itself. */
export function ledFeedback(
  binding: Lit,
  context: Context,
  selfLit$: Observable<unknown> = EMPTY,
): Observable<Feedback> {
  const wire = feedbackOf(binding.control);
  if (!wire) return EMPTY;
  const work$ = context.view
    .watch(() => jobOf(binding, context))
    .pipe(switchMap((job) => roleOf(job?.light ? { to: job.light, strip: job.strip } : job, context).light$));
  const hasWork = [...binding.jobs.values()].some(({ to, light }) => (light ?? to) !== NOTHING);
  const feedback = { key: labelOf(binding), kind: "state" } as const;
  return combineLatest([work$, hints$(binding, hasWork, context)]).pipe(
    map(([work, hint]): Light => hint ?? (typeof work === "string" ? work : work ? "on" : "off")),
    distinctUntilChanged(),
    switchMap((light) => values$(binding, light, context)),
    map((value): Feedback => ({ ...feedback, messages: messagesOn(wire, value) })),
    switchMap((shown) =>
      selfLit$.pipe(
        switchMap(() => of(feedback, shown)),
        startWith(shown),
      ),
    ),
  );
}
