import {
  combineLatest,
  distinctUntilChanged,
  EMPTY,
  filter,
  map,
  merge,
  type Observable,
  pairwise,
  startWith,
  switchMap,
} from "rxjs";
import { clamp, type MeterReading } from "../../../engine/remote.js";
import {
  type Binding,
  type ControlOf,
  feedbackOf,
  type Job,
  labelOf,
  NOTHING,
  TOP_7_BIT,
} from "../../../surface-config/index.js";
import { FULL_SCALE_STEP, meterMessage, meterStep, OVERLOAD } from "../../protocols/mackie.js";
import { messagesOn } from "../../protocols/wires.js";
import type { Light } from "../common/button-role.js";
import type { Feedback } from "../common/outbox.js";
import { lapsing } from "../common/time.js";
import { type Context, jobOf, positionOf } from "../view/context.js";

const CLIP_HOLD_MS = 2000;
const SIGNAL_DB = -40;
const SIGNAL_HOLD_MS = 150;
const FLOOR_DB = -60;

type Readings = Observable<MeterReading | undefined>;

/** Starts `show` afresh for each track that comes under the job, so that nothing held passes from one to the next. */
function following<T>(
  job: () => Job | undefined,
  context: Context,
  show: (readings$: Readings) => Observable<T>,
): Observable<T> {
  const { view, client } = context;
  const trackOf = (now: Job | undefined): { id?: string; index: number } => {
    if (!now || now.to === NOTHING || view.row !== "tracks") return { index: -1 };
    const position = positionOf(now, context);
    return { id: view.trackAt(position)?.id, index: view.indexAt(position) };
  };
  return view
    .watch(
      () => trackOf(job()),
      (a, b) => a.id === b.id && a.index === b.index,
    )
    .pipe(switchMap(({ index }) => show(client.meters$.pipe(map(({ tracks }) => tracks[index])))));
}

function held$(
  context: Context,
  readings$: Readings,
  holdMs: number,
  isSo: (reading: MeterReading) => boolean,
): Observable<boolean> {
  return readings$.pipe(
    filter((reading) => !!reading && isSo(reading)),
    map(() => true),
    lapsing(holdMs, false, context.clock),
    startWith(false),
    distinctUntilChanged(),
  );
}

const clipped$ = (context: Context, readings$: Readings): Observable<boolean> =>
  held$(context, readings$, CLIP_HOLD_MS, ({ clipped }) => clipped);

export function signalLight$(job: Job, context: Context): Observable<Light> {
  return following(
    () => job,
    context,
    (readings$) =>
      combineLatest([
        clipped$(context, readings$),
        held$(context, readings$, SIGNAL_HOLD_MS, ({ peakDb }) => peakDb > SIGNAL_DB),
      ]).pipe(map(([hasClipped, hasSignal]) => (hasClipped ? "clip" : hasSignal ? "signal" : "off"))),
  );
}

export function meterFeedback(binding: Binding<ControlOf<"meter">>, context: Context): Observable<Feedback> {
  const { control, strip = 0 } = binding;
  const wire = feedbackOf(control);
  const key = labelOf(binding);
  const top = control.top ?? (wire ? TOP_7_BIT : FULL_SCALE_STEP);
  const levelOf = ({ peakDb }: MeterReading): number =>
    wire ? Math.round(clamp(1 - peakDb / FLOOR_DB, 0, 1) * top) : Math.min(meterStep(peakDb), top);

  // A surface may let a meter fall by itself, so a steady level is sent again and again, and silence only once.
  const level$ = (readings$: Readings): Observable<Feedback> =>
    readings$.pipe(
      map((reading) => (reading ? levelOf(reading) : 0)),
      startWith(top, 0),
      pairwise(),
      filter(([before, level]) => before > 0 || level > 0),
      map(([, level]) => ({
        key,
        kind: "meter",
        messages: wire ? messagesOn(wire, level) : [meterMessage(strip, level)],
      })),
    );

  const overload$ = (readings$: Readings): Observable<Feedback> =>
    clipped$(context, readings$).pipe(
      map((isSet) => ({
        key: `${key} overload`,
        kind: "state",
        messages: [meterMessage(strip, isSet ? OVERLOAD.set : OVERLOAD.clear)],
      })),
    );

  return following(
    () => jobOf(binding, context),
    context,
    (readings$) => merge(level$(readings$), wire ? EMPTY : overload$(readings$)),
  );
}
