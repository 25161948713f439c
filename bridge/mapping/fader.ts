import { distinctUntilChanged, EMPTY, map, merge, type Observable, of, startWith, switchMap, take, timer } from "rxjs";
import { travelOf, valueAt } from "../../engine/remote.js";
import type { Binding, ControlOf } from "../../surface-config/index.js";
import { briefly$, type Context, pressed$, received, setting$, steer } from "./context.js";
import type { Feedback } from "./outbox.js";

/** A fader that moves without reporting a touch, under a glove for example, counts as held until it rests this long. */
const REST_MS = 100;
/** A last position may follow a release by this much. */
const TRAILING_MS = 50;
/** A 10-bit fader stops this far short of the top. */
const END_SNAP = 16;

export function faderFeedback(binding: Binding<ControlOf<"fader">>, context: Context): Observable<Feedback> {
  const { pitchBend, touch, echo, top } = binding.control;
  const channel = pitchBend - 1;
  const moves$ = received(context, "pitchBend", channel).pipe(map(({ value }) => value));
  const touched$ = pressed$(context, touch).pipe(startWith(false), distinctUntilChanged());
  const address$ = context.view.address$(binding);

  const untilRest$ = briefly$(context, true, REST_MS, false);
  const held$ = touched$.pipe(
    switchMap((touched) =>
      touched
        ? of(true)
        : moves$.pipe(
            switchMap(() => untilRest$),
            startWith(false),
          ),
    ),
    distinctUntilChanged(),
  );

  // A held fader stays with its track through a change of bank. Otherwise the new track would jump to the hand.
  const afterTrailing$ = timer(TRAILING_MS, context.clock).pipe(switchMap(() => address$));
  const heldAddress$ = merge(
    touched$.pipe(switchMap((touched) => (touched ? address$.pipe(take(1)) : EMPTY))),
    held$.pipe(switchMap((held, count) => (held ? EMPTY : count === 0 ? address$ : afterTrailing$))),
  );
  const steering$ = steer(context, moves$, heldAddress$, (position, { spec }) =>
    valueAt(spec, position > top - END_SNAP ? 1 : position / top),
  );

  const wanted$ = setting$(context, address$).pipe(
    map((setting) => (setting ? Math.round(travelOf(setting.spec, setting.value) * top) : 0)),
  );
  // The first thing that a hand does is to withdraw any position that has not been sent yet.
  const whileHeld$ = (echo === "immediate" ? moves$ : EMPTY).pipe(startWith(undefined));

  const motor$ = held$.pipe(
    switchMap((held) => (held ? whileHeld$ : wanted$)),
    map(
      (value): Feedback => ({
        key: `fader ${channel}`,
        kind: "state",
        message: value === undefined ? undefined : { type: "pitchBend", channel, value },
      }),
    ),
  );
  return merge(motor$, steering$);
}
