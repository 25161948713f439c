import { filter, map, type Observable, startWith, switchMap } from "rxjs";
import { noteName } from "../../engine/remote.js";
import { type Binding, type ControlOf, STRIP_PREFIX } from "../../surface-config/index.js";
import type { Setting } from "../desk.js";
import { lcdMessage, lcdText } from "../protocols/mackie.js";
import { briefly$, type Context, setting$ } from "./context.js";
import type { Feedback } from "./outbox.js";
import type { PlacedTrack } from "./view.js";

/** How long a turned encoder's value stays up in place of the fader's. */
const TURNED_MS = 1500;

/** A value in at most six characters. */
export function shortValue({ spec, value }: Setting): string {
  if (typeof value === "boolean") return value ? "On" : "Off";
  if (typeof value === "string" || spec.kind !== "number") return String(value);
  if (value === -Infinity) return "-inf";
  if (value === spec.off) return "Off";
  if (spec.unit === "bars") return noteName(value) ?? value.toFixed(2);
  if (spec.unit === "ms") return value < 999.5 ? `${Number(value.toPrecision(3))}ms` : `${(value / 1000).toFixed(2)}s`;
  if (spec.unit === "dB") return (value >= 0.05 ? "+" : "") + (Math.round(value * 10) / 10).toFixed(1);
  if (spec.unit === "" && spec.min === -1) {
    const percent = Math.round(value * 100);
    return percent === 0 ? "C" : `${percent < 0 ? "L" : "R"}${Math.abs(percent)}`;
  }
  return value >= 1000 ? `${Number((value / 1000).toPrecision(3))}k` : String(Number(value.toPrecision(3)));
}

/** Keeps a closing number, which is what tells "Backing 1" from "Backing 2". A name in another script shows the id. */
function shortName({ id, name }: Pick<PlacedTrack, "id" | "name">, length: number): string {
  const plain = lcdText(name).trim();
  const text = /[a-z]/i.test(plain) || (plain !== "" && !plain.includes("?")) ? plain : id;
  if (text.length <= length) return text;
  const number = /\d{1,3}$/.exec(text)?.[0] ?? "";
  return text.slice(0, Math.max(0, length - number.length)) + number;
}

function valueText$(strip: number, context: Context): Observable<string> {
  const { view } = context;
  const shown$ = view.address$({ strip, target: `${STRIP_PREFIX}fader` }).pipe(
    switchMap((fader) =>
      view.turned$.pipe(
        filter((turn) => turn.strip === strip),
        switchMap(({ address }) => briefly$(context, address, TURNED_MS, fader)),
        startWith(fader),
      ),
    ),
  );
  return setting$(context, shown$).pipe(map((setting) => (setting ? shortValue(setting) : "")));
}

export function displayFeedback(
  { control, strip, target }: Binding<ControlOf<"display">>,
  context: Context,
): Observable<Feedback> {
  const { offset, width } = control;
  const name$ = context.view.track$(strip).pipe(map((track) => (track ? shortName(track, width - 1) : "")));
  return (target === "name" ? name$ : valueText$(strip, context)).pipe(
    map((text) => ({
      key: `text ${offset}`,
      kind: "text",
      message: lcdMessage(context.profile.deviceId, offset, width, text),
    })),
  );
}
