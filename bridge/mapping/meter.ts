import { EMPTY, filter, map, merge, type Observable, of, pairwise, startWith, switchMap } from "rxjs";
import type { MeterReading } from "../../engine/remote.js";
import type { Binding, ControlOf } from "../../surface-config/index.js";
import { enableMeter, meterMessage, meterStep, OVERLOAD } from "../protocols/mackie.js";
import { briefly$, type Context } from "./context.js";
import type { Feedback } from "./outbox.js";

const OVERLOAD_HOLD_MS = 2000;

export function meterFeedback({ control, strip }: Binding<ControlOf<"meter">>, context: Context): Observable<Feedback> {
  const { profile, desk, view } = context;
  // The surface lets a meter fall by itself, so a steady level is sent again and again, and silence only once.
  const level$ = (readings$: Observable<MeterReading | undefined>): Observable<Feedback> =>
    readings$.pipe(
      map((reading) => (reading ? Math.min(meterStep(reading.peakDb), control.top) : 0)),
      startWith(control.top, 0),
      pairwise(),
      filter(([before, step]) => before > 0 || step > 0),
      map(([, step]) => ({ key: `meter ${strip}`, kind: "meter", message: meterMessage(strip, step) })),
    );

  const overload$ = (readings$: Observable<MeterReading | undefined>): Observable<Feedback> =>
    readings$.pipe(
      filter((reading) => !!reading?.clipped),
      switchMap(() => briefly$<number>(context, OVERLOAD.set, OVERLOAD_HOLD_MS, OVERLOAD.clear)),
      startWith(OVERLOAD.clear),
      map((code) => ({ key: `overload ${strip}`, kind: "state", message: meterMessage(strip, code) })),
    );

  const enable: Feedback = { key: `meter mode ${strip}`, kind: "text", message: enableMeter(profile.deviceId, strip) };
  const shown$ = view.track$(strip).pipe(
    map((track) => (track ? desk.meters$.pipe(map(({ tracks }) => tracks[track.index])) : EMPTY)),
    switchMap((readings$) => merge(level$(readings$), overload$(readings$))),
  );
  return merge(of(enable), shown$);
}
