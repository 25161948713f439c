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
  type Assignment,
  type Binding,
  bindingLabel,
  type ControlOf,
  feedbackAddress,
  NOTHING,
  TOP_7_BIT,
} from "../../../surface-config/index.js";
import { FULL_SCALE_STEP, meterMessage, meterStep, OVERLOAD } from "../../protocols/mackie.js";
import { messagesTo } from "../../protocols/midi-values.js";
import type { Light } from "../common/button-role.js";
import { revertAfter } from "../common/clock.js";
import type { Feedback } from "../common/outbox.js";
import type { SurfaceContext } from "../view/context.js";

const CLIP_HOLD_MS = 2000;
const SIGNAL_DB = -40;
const SIGNAL_HOLD_MS = 150;
const FLOOR_DB = -60;

type Readings = Observable<MeterReading | undefined>;

/** Restarts `show` whenever the strip gets another track, so that a held light never carries over. */
function perTrack<T>(
  assignment: () => Assignment | undefined,
  context: SurfaceContext,
  show: (readings$: Readings) => Observable<T>,
): Observable<T> {
  const { view, client } = context;
  const trackOf = (current: Assignment | undefined): { id?: string; index: number } => {
    if (!current || current.to === NOTHING || view.stripKind !== "tracks") return { index: -1 };
    const column = context.columnOf(current);
    return { id: view.trackAt(column)?.id, index: view.indexAt(column) };
  };
  return view
    .watch(
      () => trackOf(assignment()),
      (a, b) => a.id === b.id && a.index === b.index,
    )
    .pipe(switchMap(({ index }) => show(client.meters$.pipe(map(({ tracks }) => tracks[index])))));
}

function held$(
  context: SurfaceContext,
  readings$: Readings,
  holdMs: number,
  matches: (reading: MeterReading) => boolean,
): Observable<boolean> {
  return readings$.pipe(
    filter((reading) => !!reading && matches(reading)),
    map(() => true),
    revertAfter(holdMs, false, context.clock),
    startWith(false),
    distinctUntilChanged(),
  );
}

const clipped$ = (context: SurfaceContext, readings$: Readings): Observable<boolean> =>
  held$(context, readings$, CLIP_HOLD_MS, ({ clipped }) => clipped);

export function signalLight$(assignment: Assignment, context: SurfaceContext): Observable<Light> {
  const light$ = (readings$: Readings): Observable<Light> =>
    combineLatest([
      clipped$(context, readings$),
      held$(context, readings$, SIGNAL_HOLD_MS, ({ peakDb }) => peakDb > SIGNAL_DB),
    ]).pipe(map(([hasClipped, hasSignal]) => (hasClipped ? "clip" : hasSignal ? "signal" : "off")));
  return perTrack(() => assignment, context, light$);
}

export function meterFeedback(binding: Binding<ControlOf<"meter">>, context: SurfaceContext): Observable<Feedback> {
  const { control, strip = 0 } = binding;
  const output = feedbackAddress(control);
  const key = bindingLabel(binding);
  const top = control.top ?? (output ? TOP_7_BIT : FULL_SCALE_STEP);
  const levelOf = ({ peakDb }: MeterReading): number =>
    output ? Math.round(clamp(1 - peakDb / FLOOR_DB, 0, 1) * top) : Math.min(meterStep(peakDb), top);

  // A surface may let a meter fall by itself, so a steady level is repeated. Silence is sent only once.
  const level$ = (readings$: Readings): Observable<Feedback> =>
    readings$.pipe(
      map((reading) => (reading ? levelOf(reading) : 0)),
      startWith(top, 0),
      pairwise(),
      filter(([before, level]) => before > 0 || level > 0),
      map(([, level]) => (output ? messagesTo(output, level) : [meterMessage(strip, level)])),
      map((messages) => ({ key, kind: "meter", messages })),
    );

  const overload$ = (readings$: Readings): Observable<Feedback> =>
    clipped$(context, readings$).pipe(
      map((isSet) => [meterMessage(strip, isSet ? OVERLOAD.set : OVERLOAD.clear)]),
      map((messages) => ({ key: `${key} overload`, kind: "state", messages })),
    );

  const show = (readings$: Readings): Observable<Feedback> =>
    merge(level$(readings$), output ? EMPTY : overload$(readings$));
  return perTrack(() => context.assignmentOf(binding), context, show);
}
