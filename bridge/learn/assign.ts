/** Finds the control that is being moved for a parameter that was touched on the page. */
import { debounceTime, defer, filter, map, type Observable, type SchedulerLike, take, tap } from "rxjs";
import type { Spec } from "../../engine/remote.js";
import { carriersOf, inputsOf, isAbsolute, type Profile, touchOf, wireName } from "../../surface-config/index.js";
import type { LearnedEntry } from "../profiles/learned.js";
import type { Reading } from "../protocols/wires.js";
import { Evidence, type Found } from "./detect-control.js";

/** The hand must have come to rest, or the end of its move would be the first for the new parameter. */
const REST_MS = 500;

/** A button would send a number to its ends, which is never what was meant for a level. */
export const wantsButton = ({ kind }: Spec): boolean => kind !== "number";

/** Nothing for a control of the wrong kind, as a fader's touch is, nor for a fader that is still held. */
function entryFor(
  found: Found,
  { bindings }: Profile,
  down: ReadonlySet<string>,
): Omit<LearnedEntry, "to"> | undefined {
  const names = found.wires.map(wireName);
  const binding = bindings.find(({ control }) =>
    inputsOf(control).some((wire) =>
      (wire.kind === "cc14" ? carriersOf(wire) : [wire]).some((own) => names.includes(wireName(own))),
    ),
  );
  if (!binding) {
    const keys = Object.entries({ type: found.type === "absolute" ? "knob" : found.type, ...found.keys });
    const control = names
      .join(" ")
      .replace(/ on channel (\d+).*/, "-ch$1")
      .replace(" ", "");
    return { control, keys: new Map(keys.map(([key, value]) => [key, String(value)])) };
  }
  const { control, name, strip } = binding;
  const touch = isAbsolute(control) && touchOf(control);
  if ((control.type === "button") !== (found.type === "button") || (touch && down.has(wireName(touch))))
    return undefined;
  return { control: name, strip: strip === undefined ? undefined : strip + 1 };
}

export function controlMoved$(
  readings$: Observable<Reading>,
  profile: Profile,
  isButton: boolean,
  clock: SchedulerLike,
): Observable<Omit<LearnedEntry, "to">> {
  return defer(() => {
    let evidence = new Evidence(new Map());
    const down = new Set<string>();
    const verdict = (): Found | undefined => (isButton ? evidence.pressed() : evidence.moved());
    return readings$.pipe(
      tap((reading) => {
        evidence.add(reading);
        down[reading.value > 0 ? "add" : "delete"](wireName(reading.wire));
      }),
      // Another control that jitters must not keep it waiting.
      filter(({ wire }) => {
        const found = verdict();
        return !!found && [...found.wires, found.touch].some((own) => own && wireName(own) === wireName(wire));
      }),
      debounceTime(REST_MS, clock),
      map(() => {
        const found = verdict();
        const entry = found && entryFor(found, profile, down);
        if (!entry && isButton) evidence = new Evidence(new Map());
        return entry;
      }),
      filter(Boolean),
      take(1),
    );
  });
}
