import {
  filter,
  ignoreElements,
  map,
  type Observable,
  of,
  type SchedulerLike,
  startWith,
  switchMap,
  tap,
  timer,
  withLatestFrom,
} from "rxjs";
import { isAdjustable, type Value } from "../../engine/remote.js";
import type { Profile } from "../../surface-config/index.js";
import type { Desk, Setting } from "../desk.js";
import type { MidiMessage } from "../protocols/midi.js";
import type { View } from "./view.js";

/** What every control's pipeline is made from. Each acts on the desk, and emits the feedback for its control. */
export interface Context {
  readonly profile: Profile;
  readonly desk: Desk;
  readonly view: View;
  readonly messages$: Observable<MidiMessage>;
  readonly clock: SchedulerLike;
}

export const channelOf = ({ profile }: Context): number => profile.channel - 1;

export function received<T extends MidiMessage["type"]>(
  { messages$ }: Context,
  type: T,
  channel: number,
): Observable<Extract<MidiMessage, { type: T }>> {
  return messages$.pipe(
    filter(
      (message): message is Extract<MidiMessage, { type: T }> =>
        message.type === type && "channel" in message && message.channel === channel,
    ),
  );
}

/** True when a button goes down or a fader is touched, and false when it is let go. */
export function pressed$(context: Context, note: number | undefined): Observable<boolean> {
  return received(context, "note", channelOf(context)).pipe(
    filter((message) => message.note === note),
    map(({ velocity }) => velocity > 0),
  );
}

/** `first` at once, and `then` after a while. */
export function briefly$<T>({ clock }: Context, first: T, durationMs: number, then: T): Observable<T> {
  return timer(durationMs, clock).pipe(
    map(() => then),
    startWith(first),
  );
}

export function setting$({ desk }: Context, address$: Observable<string | undefined>): Observable<Setting | undefined> {
  return address$.pipe(switchMap((address) => (address === undefined ? of(undefined) : desk.watch(address))));
}

/** Sets the current address for each gesture. A control with nothing behind it does nothing. */
export function steer<G>(
  { desk }: Context,
  gestures$: Observable<G>,
  address$: Observable<string | undefined>,
  valueFor: (gesture: G, setting: Setting, address: string) => Value,
): Observable<never> {
  return gestures$.pipe(
    withLatestFrom(address$),
    tap(([gesture, address = ""]) => {
      const setting = desk.settings.get(address);
      if (setting && isAdjustable(setting.spec) && desk.isConnected)
        desk.set(address, valueFor(gesture, setting, address));
    }),
    ignoreElements(),
  );
}
