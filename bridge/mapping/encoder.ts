import { EMPTY, filter, map, merge, type Observable } from "rxjs";
import { type Spec, stepsAcross, travelOf, valueAt } from "../../engine/remote.js";
import type { Binding, ControlOf } from "../../surface-config/index.js";
import { ringValue, vpotTicks } from "../protocols/mackie.js";
import { type Context, channelOf, received, setting$, steer } from "./context.js";
import type { Feedback } from "./outbox.js";

const isCentred = (spec: Spec): boolean => spec.kind === "number" && spec.min === -spec.max;

/** So that a turn out and back ends exactly in the centre. */
const tidied = (travel: number): number => Math.round(travel * 1e9) / 1e9;

export function encoderFeedback(binding: Binding<ControlOf<"encoder">>, context: Context): Observable<Feedback> {
  const { cc, ring, ticks, perStrip } = binding.control;
  const channel = channelOf(context);
  const address$ = context.view.address$(binding);
  const turns$ = received(context, "cc", channel).pipe(
    filter(({ controller }) => controller === cc),
    map(({ value }) => vpotTicks(value)),
  );
  const steering$ = steer(context, turns$, address$, (turn, { spec, value }, address) => {
    if (perStrip) context.view.turned$.next({ strip: binding.strip, address });
    // A tick must reach the next value of a parameter that has only a few.
    const ticksAcross =
      spec.kind === "number" && spec.taper !== "notes" ? Math.min(ticks, stepsAcross(spec)) : stepsAcross(spec);
    return valueAt(spec, tidied(travelOf(spec, value) + turn / ticksAcross));
  });
  const ring$ = (controller: number): Observable<Feedback> =>
    setting$(context, address$).pipe(
      map((setting) =>
        ringValue(setting && travelOf(setting.spec, setting.value), !!setting && isCentred(setting.spec)),
      ),
      map((value) => ({
        key: `ring ${controller}`,
        kind: "state",
        message: { type: "cc", channel, controller, value },
      })),
    );
  return merge(steering$, ring === undefined ? EMPTY : ring$(ring));
}
