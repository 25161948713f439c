/** Runs a profile on a port. */
import {
  asyncScheduler,
  EMPTY,
  filter,
  ignoreElements,
  merge,
  mergeMap,
  type Observable,
  type SchedulerLike,
  share,
  startWith,
  switchMap,
  take,
  tap,
} from "rxjs";
import type { Binding, Control, ControlOf, Profile } from "../../surface-config/index.js";
import type { Desk } from "../desk.js";
import { isHello } from "../protocols/mackie.js";
import { MidiParser } from "../protocols/midi-parser.js";
import type { Port } from "../transports/port.js";
import { buttonFeedback } from "./button.js";
import { followClock } from "./clock.js";
import type { Context } from "./context.js";
import { displayFeedback } from "./display.js";
import { encoderFeedback } from "./encoder.js";
import { faderFeedback } from "./fader.js";
import { meterFeedback } from "./meter.js";
import { type Feedback, paced } from "./outbox.js";
import { View } from "./view.js";

type Pipeline<C extends Control> = (binding: Binding<C>, context: Context) => Observable<Feedback>;

const PIPELINES: { readonly [T in Control["type"]]: Pipeline<ControlOf<T>> } = {
  fader: faderFeedback,
  encoder: encoderFeedback,
  button: buttonFeedback,
  display: displayFeedback,
  meter: meterFeedback,
};

export interface SurfaceOptions {
  readonly profile: Profile;
  readonly desk: Desk;
  /** Emits the port each time that it opens. */
  readonly port$: Observable<Port>;
  readonly onDropped: (bytes: number) => void;
  readonly clock?: SchedulerLike;
}

export function runSurface({
  profile,
  desk,
  port$,
  onDropped,
  clock = asyncScheduler,
}: SurfaceOptions): Observable<never> {
  const view = new View(desk, profile.strips);

  const attach = (port: Port): Observable<unknown> => {
    const parser = new MidiParser(onDropped);
    const messages$ = port.bytes$.pipe(
      mergeMap((bytes) => parser.push(bytes)),
      share(),
    );
    const context: Context = { profile, desk, view, messages$, clock };
    const feedback$ = merge(
      ...profile.bindings.map((binding) => (PIPELINES[binding.control.type] as Pipeline<Control>)(binding, context)),
    );
    const budget = {
      isBlocked: port.isBlocked,
      bytesPerSecond: Math.min(profile.bytesPerSecond, port.bytesPerSecond ?? Infinity),
    };
    // Starting the pipelines afresh repaints everything. They first wait for a show, or the motors would drop to zero.
    const sent$ = messages$.pipe(
      filter(isHello),
      startWith(undefined),
      switchMap(() => desk.tracks$.pipe(take(1))),
      switchMap(() => paced(feedback$, budget, clock)),
      tap((message) => port.send(message)),
    );
    return merge(sent$, profile.followClock ? followClock(context) : EMPTY);
  };
  return port$.pipe(switchMap(attach), ignoreElements());
}
