import {
  combineLatest,
  filter,
  ignoreElements,
  map,
  merge,
  type Observable,
  startWith,
  tap,
  withLatestFrom,
} from "rxjs";
import { travelOf, valueAt } from "../../engine/remote.js";
import { BANK_MOVES, type Binding, type ControlOf } from "../../surface-config/index.js";
import { type Setting, TAP_ADDRESS } from "../desk.js";
import { LED, type Light } from "../protocols/mackie.js";
import { operateAlign } from "./align.js";
import { type Context, channelOf, pressed$, setting$, steer } from "./context.js";
import type { Feedback } from "./outbox.js";
import { beatLight$, operateSync } from "./tempo.js";

const isOn = (setting: Setting | undefined): boolean => !!setting && travelOf(setting.spec, setting.value) > 0;

/** Does what the button is mapped to, and emits whether or how it is lit. */
function operate(binding: Binding<ControlOf<"button">>, context: Context): Observable<boolean | Light> {
  const { desk, view } = context;
  const down$ = pressed$(context, binding.control.note);
  const presses$ = down$.pipe(filter(Boolean));

  const move = BANK_MOVES.find((candidate) => candidate === binding.target);
  if (move)
    return down$.pipe(
      tap((down) => down && view.move(move)),
      startWith(false),
    );

  if (binding.target === "select") {
    const track$ = view.track$(binding.strip);
    return merge(
      presses$.pipe(
        withLatestFrom(track$),
        tap(([, track]) => track && view.selected$.next(track.id)),
        ignoreElements(),
      ),
      combineLatest([track$, view.selected$]).pipe(map(([track, selected]) => !!track && track.id === selected)),
    );
  }

  if (binding.target === "sync") return operateSync(context, presses$);

  if (binding.target === "align" || binding.target === "measure")
    return operateAlign(binding.target, context, presses$);

  if (binding.target === TAP_ADDRESS) {
    const taps$ = presses$.pipe(tap(() => desk.isConnected && desk.set(TAP_ADDRESS, true)));
    return merge(taps$.pipe(ignoreElements()), beatLight$(context));
  }

  const address$ = view.address$(binding);
  return merge(
    steer(context, presses$, address$, (_, setting) => {
      const { spec } = setting;
      // On a level, "on" is its default, never the top of its range.
      if (isOn(setting)) return valueAt(spec, 0);
      return travelOf(spec, spec.default) > 0 ? spec.default : valueAt(spec, 1);
    }),
    setting$(context, address$).pipe(map(isOn)),
  );
}

export function buttonFeedback(binding: Binding<ControlOf<"button">>, context: Context): Observable<Feedback> {
  const { note } = binding.control;
  return operate(binding, context).pipe(
    map((lit) => (typeof lit === "string" ? LED[lit] : LED[lit ? "on" : "off"])),
    map((velocity) => ({
      key: `led ${note}`,
      kind: "state",
      message: { type: "note", channel: channelOf(context), note, velocity },
    })),
  );
}
