/** Runs a profile on a port. */
import {
  combineLatest,
  EMPTY,
  filter,
  finalize,
  ignoreElements,
  merge,
  mergeMap,
  type Observable,
  of,
  type SchedulerLike,
  Subject,
  scan,
  share,
  startWith,
  switchMap,
  take,
  tap,
} from "rxjs";
import { type Binding, type Control, type ControlOf, labelOf, type Profile } from "../../surface-config/index.js";
import type { MidiMessage } from "../protocols/midi.js";
import { MidiParser } from "../protocols/midi-parser.js";
import { fill, startsAs } from "../protocols/template.js";
import { type Reading, WireReader } from "../protocols/wires.js";
import type { Port } from "../transports/port.js";
import { buttonFeedback } from "./buttons/button.js";
import { ledFeedback } from "./buttons/led.js";
import { Inbox } from "./common/inbox.js";
import { Monitor } from "./common/monitor.js";
import { type Feedback, paced } from "./common/outbox.js";
import { steadyClock } from "./common/time.js";
import { colorFeedback } from "./controls/color.js";
import { displayFeedback } from "./controls/display.js";
import { encoderFeedback } from "./controls/encoder.js";
import { faderFeedback } from "./controls/fader.js";
import { meterFeedback } from "./controls/meter.js";
import { followClock } from "./controls/midi-clock.js";
import { recallByProgram } from "./controls/program-change.js";
import type { Context, Hint } from "./view/context.js";
import type { Seat } from "./view/surface-groups.js";

type Pipeline<C extends Control> = (binding: Binding<C>, context: Context) => Observable<Feedback>;

const PIPELINES: { readonly [T in Control["type"]]: Pipeline<ControlOf<T>> } = {
  fader: faderFeedback,
  knob: faderFeedback,
  encoder: encoderFeedback,
  button: buttonFeedback,
  led: ledFeedback,
  display: displayFeedback,
  meter: meterFeedback,
  color: colorFeedback,
};

export interface SurfaceOptions {
  /** Emits the profile at once, and again when it has been edited. */
  readonly profile$: Observable<Profile>;
  readonly seat: Seat;
  /** Emits the port each time that it opens, and nothing in its place when it is lost. */
  readonly port$: Observable<Port | undefined>;
  readonly onDropped: (bytes: number) => void;
  readonly warn: (message: string) => void;
  /** Gets a line for each incoming message. */
  readonly monitor?: (line: string) => void;
  /** Hears of all the controls that have yet to take over, whenever that changes. */
  readonly onWaiting?: (hints: readonly Hint[]) => void;
  /** While this holds a listener, what the surface sends goes only there, and changes nothing. */
  readonly listener$?: Observable<((reading: Reading) => void) | undefined>;
  readonly clock?: SchedulerLike;
}

const spelt$ = (key: string, template: string | undefined, { profile }: Context, strip = 0): Observable<Feedback> =>
  template ? of({ key, kind: "state", messages: fill(template, { id: profile.deviceId, strip }) }) : EMPTY;

/** Sends a dump of the device's settings back with one of them changed, unless that is so already. */
function patches$({ patch, deviceId }: Profile, messages$: Observable<MidiMessage>): Observable<Feedback> {
  if (!patch) return EMPTY;
  const index = patch.byte - 1;
  return messages$.pipe(
    filter(startsAs(patch.dump, { id: deviceId })),
    mergeMap((dump): Feedback[] =>
      dump.type === "sysex" && (dump.data[index] ?? patch.value) !== patch.value
        ? [{ key: "patch", kind: "state", messages: [{ ...dump, data: dump.data.with(index, patch.value) }] }]
        : [],
    ),
  );
}

/** What lasts for as long as a port is open, whatever becomes of the profile. */
interface Connection extends Pick<Context, "touches" | "positions"> {
  readonly port: Port;
  readonly parser: MidiParser;
  readonly reader: WireReader;
}

function attach(
  { port, parser, reader, touches, positions }: Connection,
  profile: Profile,
  options: SurfaceOptions,
): Observable<unknown> {
  const { seat, warn, clock = steadyClock } = options;
  const { client } = seat.view;
  const inbox = new Inbox(clock);
  const monitor = options.monitor && new Monitor(profile, options.monitor, clock);
  const context: Context = {
    ...seat,
    profile,
    client,
    inbox,
    hints$: new Subject(),
    touches,
    positions,
    clock,
    tell: monitor?.tell,
    warn,
  };

  const messages$ = port.bytes$.pipe(
    mergeMap((bytes) => parser.push(bytes)),
    tap((message) => {
      const readings = reader.read(message);
      const deliver = (): void => {
        for (const reading of readings) {
          inbox.deliver(reading);
          recallByProgram(reading.wire, context);
        }
      };
      if (monitor) monitor.watch(message, readings, deliver);
      else deliver();
    }),
    share(),
  );
  const paint$ = merge(
    ...profile.bindings.map((binding) => (PIPELINES[binding.control.type] as Pipeline<Control>)(binding, context)),
    ...profile.bindings.map((binding) =>
      spelt$(`${labelOf(binding)} setup`, binding.control.setup, context, binding.strip),
    ),
    patches$(profile, messages$),
  );
  const budget = {
    isBlocked: port.isBlocked,
    bytesPerSecond: Math.min(profile.bytesPerSecond, port.bytesPerSecond ?? Infinity),
  };
  // Starting the pipelines afresh repaints everything. They first wait for a show, or the motors would drop to zero.
  // The setup is not repeated after a hello, which may be the answer to it.
  const sent$ = client.tracks$.pipe(
    take(1),
    switchMap(() => messages$.pipe(filter(startsAs(profile.hello, { id: profile.deviceId })), startWith(undefined))),
    tap((hello) => {
      for (const memory of hello ? [touches, positions] : []) memory.clear();
    }),
    switchMap((hello) => paced(merge(hello ? EMPTY : spelt$("setup", profile.setup, context), paint$), budget, clock)),
    tap((message) => port.send(message)),
  );
  const waiting$ = context.hints$.pipe(
    scan((hints, hint) => hints.set(hint.binding, hint), new Map<Binding, Hint>()),
    tap((hints) => options.onWaiting?.([...hints.values()].filter(({ direction }) => direction))),
    finalize(() => options.onWaiting?.([])),
  );
  return merge(waiting$, sent$, profile.followClock ? followClock(messages$, context) : messages$);
}

/** The controls are moving unheeded, so where they were is forgotten: they must take over afresh. */
function overhear({ port, parser, reader, touches, positions }: Connection): Observable<Reading> {
  for (const memory of [touches, positions]) memory.clear();
  return port.bytes$.pipe(
    mergeMap((bytes) => parser.push(bytes)),
    mergeMap((message) => reader.read(message).slice(-1)),
  );
}

export function runSurface(options: SurfaceOptions): Observable<never> {
  const { profile$, port$, seat, onDropped, listener$ = of(undefined) } = options;
  const connect = (port: Port): Observable<unknown> => {
    const connection = {
      port,
      parser: new MidiParser(onDropped),
      reader: new WireReader(),
      touches: new Map(),
      positions: new Map(),
    };
    return combineLatest([profile$, listener$]).pipe(
      switchMap(([profile, listener]) =>
        listener ? overhear(connection).pipe(tap(listener)) : attach(connection, profile, options),
      ),
    );
  };
  return merge(profile$.pipe(tap(seat.refit)), port$.pipe(switchMap((port) => (port ? connect(port) : EMPTY)))).pipe(
    ignoreElements(),
  );
}
