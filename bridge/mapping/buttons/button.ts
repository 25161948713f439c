import { EMPTY, filter, merge, Observable, switchMap } from "rxjs";
import { type Binding, type ControlOf, wireOf } from "../../../surface-config/index.js";
import type { Feedback } from "../common/outbox.js";
import { type Context, jobOf } from "../view/context.js";
import { ledFeedback } from "./led.js";
import { roleOf } from "./roles.js";

export function buttonFeedback(binding: Binding<ControlOf<"button">>, context: Context): Observable<Feedback> {
  const { control } = binding;
  const values$ = context.inbox.values$(wireOf(control));

  // What a press began ends with the next edge, or with the port: under whichever layer or bank is up by then.
  const acting$ = values$.pipe(
    switchMap((value) => {
      const job = jobOf(binding, context);
      const { press, hold } = roleOf(job, context);
      if (value === 0 && (hold || !control.latching)) return EMPTY;
      if (job) context.tell?.(job.to);
      press?.();
      return hold ? new Observable<never>(() => hold()) : EMPTY;
    }),
  );
  const selfLit$ = values$.pipe(filter(() => context.profile.localLeds || control.latching));
  return merge(acting$, ledFeedback(binding, context, selfLit$));
}
