import { EMPTY, filter, merge, Observable, switchMap } from "rxjs";
import { type Binding, type ControlOf, midiAddressOf } from "../../../surface-config/index.js";
import type { Feedback } from "../common/outbox.js";
import type { SurfaceContext } from "../view/context.js";
import { ledFeedback } from "./led.js";
import { roleOf } from "./roles.js";

export function buttonFeedback(binding: Binding<ControlOf<"button">>, context: SurfaceContext): Observable<Feedback> {
  const { control } = binding;
  const values$ = context.inbox.values$(midiAddressOf(control));

  // A hold ends at the button's next message or when the port closes, even if the layer or bank has changed.
  const presses$ = values$.pipe(
    switchMap((value) => {
      const assignment = context.assignmentOf(binding);
      const { press, hold } = roleOf(assignment, context);
      if (value === 0 && (hold || !control.latching)) return EMPTY;
      if (assignment) context.trace?.(assignment.to);
      press?.();
      return hold ? new Observable<never>(() => hold()) : EMPTY;
    }),
  );
  const selfLit$ = values$.pipe(filter(() => context.profile.localLeds || control.latching));
  return merge(presses$, ledFeedback(binding, context, selfLit$));
}
