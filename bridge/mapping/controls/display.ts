import {
  combineLatest,
  distinctUntilChanged,
  filter,
  map,
  mergeMap,
  type Observable,
  of,
  startWith,
  switchMap,
} from "rxjs";
import { type Binding, type ControlOf, feedbackOf, type Job, labelOf } from "../../../surface-config/index.js";
import type { EngineClient } from "../../client/engine-client.js";
import { digitCode } from "../../protocols/mackie.js";
import { fill } from "../../protocols/template.js";
import { messagesOn } from "../../protocols/wires.js";
import { displayName, plainText, shortened, shortValue } from "../common/display-text.js";
import type { Feedback } from "../common/outbox.js";
import { lapsing } from "../common/time.js";
import { type Context, jobOf, positionOf } from "../view/context.js";
import type { Slot } from "../view/pages.js";
import { isSameSlot, slotOf } from "../view/slots.js";
import type { Move, View } from "../view/view.js";

/** How long something that was moved stays up in place of what the strip usually shows. */
const MOVED_MS = 1500;
const ARROWS = { up: "^", down: "v" } as const;

type Shown = Partial<Pick<Move, "slot" | "direction">>;

/** A page's parameter, wherever flip has put it, or else what the fader is on. */
const usualSlot = (view: View, position: number): Slot | undefined =>
  slotOf(view, view.pages().length > 0 && !view.state.isFlipped ? "pot" : "level", position);

function shown$(job: Job, context: Context): Observable<Shown> {
  const { view } = context;
  const position = (): number => positionOf(job, context);
  return view
    .watch(
      () => ({ slot: usualSlot(view, position()), prefix: view.prefixAt(position()) }),
      (a, b) => a.prefix === b.prefix && isSameSlot(a.slot, b.slot),
    )
    .pipe(
      switchMap((usual) =>
        view.moves$.pipe(
          filter((move) => move.position === position()),
          lapsing(MOVED_MS, usual, context.clock),
          startWith<Shown>(usual),
        ),
      ),
      distinctUntilChanged((a, b) => a.direction === b.direction && isSameSlot(a.slot, b.slot)),
    );
}

function valueText$({ slot, direction }: Shown, { client }: Context): Observable<string> {
  if (!slot) return of("");
  return combineLatest([
    client.watch(slot.address),
    slot.enabledBy ? client.watch(slot.enabledBy) : of(undefined),
  ]).pipe(
    map(([setting, enabled]) => {
      if (!setting) return "";
      const shown =
        enabled?.value === false ? enabled : slot.isInverted ? { ...setting, value: !setting.value } : setting;
      return (direction ? ARROWS[direction] : "") + shortValue(shown);
    }),
  );
}

/** The name gets whatever room the number leaves. */
function sceneText(number: number, { scenes }: EngineClient, length: number): string {
  const name = scenes[number - 1];
  if (name === undefined) return "--";
  return `${number} ${shortened(plainText(name), Math.max(0, length - `${number} `.length))}`;
}

function text$(job: Job | undefined, length: number, context: Context): Observable<string> {
  const { view, client } = context;
  const nameOf = (id: string | undefined, labels = client.tracks): string => {
    const label = labels.find((each) => each.id === id);
    return label ? shortened(displayName(label), length) : "";
  };
  // Nothing else on a surface may say why the whole desk is silent.
  const unlessPanic = (usual$: Observable<string>): Observable<string> =>
    client.watch("/panic").pipe(switchMap((panic) => (panic?.value ? of("PANIC") : usual$)));
  switch (job?.to) {
    case "name":
      return shown$(job, context).pipe(
        switchMap(({ slot }) =>
          view.watch(() => {
            if (slot?.label !== undefined) return shortened(slot.label, length);
            if (!slot && view.pages().length > 0) return "";
            // A held fader may still be on a track or DCA that has left the strip.
            const [, row = view.row, id = view.labelAt(positionOf(job, context))?.id] =
              /^\/(tracks|dcas)\/([^/]+)/.exec(slot?.address ?? "") ?? [];
            return nameOf(id, row === "dcas" ? client.dcas : client.tracks);
          }),
        ),
      );
    case "value":
      return shown$(job, context).pipe(switchMap((shown) => valueText$(shown, context)));
    case "title":
      return unlessPanic(view.watch(() => nameOf(view.mix ?? client.selected$.value)));
    case "scene":
      return unlessPanic(
        client.watch("/scene/number").pipe(map((now) => sceneText(Number(now?.value), client, length))),
      );
    case "page":
      return view.watch(() => {
        if (view.row === "dcas") return "DCA";
        const { index, count } = view.place;
        return count === 0 ? "PN" : `${view.state.page.charAt(0)}${index + 1}`.slice(-length);
      });
    default:
      return of("");
  }
}

export function displayFeedback(binding: Binding<ControlOf<"display">>, context: Context): Observable<Feedback> {
  const { control, strip } = binding;
  const { width, sysex, offset = 0 } = control;
  const digits = feedbackOf(control);
  // On a strip, the last character is a space before the next.
  const length = strip === undefined || digits ? width : width - 1;
  const feedbackFor = (text: string): Feedback[] => {
    const key = labelOf(binding);
    const filling = { id: context.profile.deviceId, strip: strip ?? 0, offset, text: [...Buffer.from(text, "ascii")] };
    if (!digits) return [{ key, kind: "text", messages: fill(sysex, filling) }];
    return [...text].reverse().map((character, place) => ({
      key: `${key} digit ${place}`,
      kind: "text",
      messages: messagesOn({ ...digits, number: digits.number + place }, digitCode(character)),
    }));
  };
  return context.view
    .watch(() => jobOf(binding, context))
    .pipe(
      switchMap((job) => text$(job, length, context)),
      distinctUntilChanged(),
      mergeMap((text) => feedbackFor(plainText(text).slice(0, length).padEnd(width))),
    );
}
