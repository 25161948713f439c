/** The dialog in which a number is typed. */
import { formatNumber, UserError } from "../../../../engine/portable.js";
import { pinned, request } from "../state/engine.js";
import { ask } from "./dialog.js";
import { numberOf } from "./gestures.js";
import { TextInput } from "./inputs.js";
import { numberIn, textOf } from "./words.js";

/** A number out of range is refused, not clamped: 50 for -50 would be full level. `key` must not reach the dialog. */
export function askForNumber(address: string, label: string, key?: KeyboardEvent): void {
  const { spec, value = 0 } = numberOf(address) ?? {};
  if (!spec) return;
  key?.preventDefault();
  const range = `${textOf(spec, spec.min)} to ${textOf(spec, spec.max)}`;
  // What is shown may be rounded, or stand for a word.
  const written = spec.unit === "" ? textOf(spec, value) : formatNumber(value, spec.unit);
  const addressNow = pinned(address);
  ask({
    title: label,
    text: `${spec.about}.`,
    verb: "Set",
    fields: <TextInput label={range} name="value" value={written} />,
    submit({ text }) {
      if (text("value") === written) return;
      const typed = numberIn(spec, text("value"));
      if (typed < spec.min || typed > spec.max) throw new UserError(`that is outside the range, ${range}.`);
      return request(addressNow(), typed);
    },
  });
}
