/** Finds which control the user is moving, for MIDI learn in the web UI. */
import { debounceTime, defer, filter, map, type Observable, type SchedulerLike, take, tap } from "rxjs";
import type { Spec } from "../../engine/remote.js";
import { inputNames, isAbsolute, midiAddressName, type Profile, touchAddress } from "../../surface-config/index.js";
import type { LearnedEntry } from "../profiles/learned.js";
import type { MidiReading } from "../protocols/midi-values.js";
import { ControlDetector, type DetectedControl } from "./detect-control.js";

/** The control must rest this long first, or the end of its move would change the new parameter. */
const REST_MS = 500;

/** Whether a parameter takes a button. A number does not: a button could set only its minimum or maximum. */
export const wantsButton = ({ kind }: Spec): boolean => kind !== "number";

/** Undefined for a control of the wrong kind, such as a fader's touch sensor, and for a fader that is still held. */
function entryFor(
  found: DetectedControl,
  { bindings }: Profile,
  heldSwitches: ReadonlySet<string>,
): Omit<LearnedEntry, "to"> | undefined {
  const names = found.sources.map(midiAddressName);
  const binding = bindings.find(({ control }) => inputNames(control).some((name) => names.includes(name)));
  if (!binding) {
    const keys = Object.entries({ type: found.type === "absolute" ? "knob" : found.type, ...found.keys });
    const joined = names.join(" ");
    const control = joined.replace(/ on channel (\d+).*/, "-ch$1").replace(" ", "");
    return { control, keys: new Map(keys.map(([key, value]) => [key, String(value)])) };
  }
  const { control, name, strip } = binding;
  const touch = isAbsolute(control) && touchAddress(control);
  if ((control.type === "button") !== (found.type === "button") || (touch && heldSwitches.has(midiAddressName(touch))))
    return undefined;
  return { control: name, strip: strip === undefined ? undefined : strip + 1 };
}

export function movedControl$(
  readings$: Observable<MidiReading>,
  profile: Profile,
  isButton: boolean,
  clock: SchedulerLike,
): Observable<Omit<LearnedEntry, "to">> {
  return defer(() => {
    let detector = new ControlDetector();
    const heldSwitches = new Set<string>();
    const detect = (): DetectedControl | undefined => (isButton ? detector.pressed() : detector.moved());
    return readings$.pipe(
      tap((reading) => {
        detector.add(reading);
        heldSwitches[reading.value > 0 ? "add" : "delete"](midiAddressName(reading.source));
      }),
      // Jitter from another control must not restart the wait.
      filter(({ source }) => {
        const { sources = [], touch = [] } = detect() ?? {};
        return sources.concat(touch).map(midiAddressName).includes(midiAddressName(source));
      }),
      debounceTime(REST_MS, clock),
      map(() => {
        const found = detect();
        const entry = found && entryFor(found, profile, heldSwitches);
        if (!entry && isButton) detector = new ControlDetector();
        return entry;
      }),
      filter(Boolean),
      take(1),
    );
  });
}
