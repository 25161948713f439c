import { map, type Observable } from "rxjs";
import { type Binding, type ControlOf, feedbackOf, labelOf } from "../../../surface-config/index.js";
import { fill } from "../../protocols/template.js";
import { messagesOn } from "../../protocols/wires.js";
import type { Feedback } from "../common/outbox.js";
import { type Context, jobOf, positionOf } from "../view/context.js";

export function colorFeedback(binding: Binding<ControlOf<"color">>, context: Context): Observable<Feedback> {
  const { view, client, profile } = context;
  const { palette, sysex = "" } = binding.control;
  const values = new Map(Object.entries(palette).map(([color, value]) => [color.toLowerCase(), value]));
  const wire = feedbackOf(binding.control);

  // A dark strip cannot be read, so on a page every strip has the colour of the selected track.
  const valueOn = (strip: number): number => {
    const selected = view.pages().length > 0 && client.tracks.find(({ id }) => id === client.selected$.value);
    const label = selected || view.labelAt(positionOf({ strip }, context));
    if (!label || jobOf(binding, context)?.to !== "color") return 0;
    return values.get(label.color ?? "") ?? values.get("white") ?? 0;
  };
  const strips = (): number[] => (wire ? [jobOf(binding, context)?.strip ?? 0] : [...Array(profile.strips).keys()]);
  return view
    .watch(() => strips().map(valueOn))
    .pipe(
      map((colors) => ({
        key: labelOf(binding),
        kind: "text",
        messages: wire ? messagesOn(wire, colors[0] ?? 0) : fill(sysex, { id: profile.deviceId, colors }),
      })),
    );
}
