import { formatNumber, UserError } from "../../../../engine/portable.js";
import { guardedAddress, request } from "../state/engine.js";
import { openDialog } from "./dialog.js";
import { formatDisplay, parseDisplay } from "./format.js";
import { numberSetting } from "./gestures.js";
import { TextInput } from "./inputs.js";

/** Asks for a typed number. One out of range is refused, not clamped: 50 in place of -50 would be full level. */
export function askForNumber(address: string, label: string, keyEvent?: KeyboardEvent): void {
  const { spec, value = 0 } = numberSetting(address) ?? {};
  if (!spec) return;
  // The key that opens the dialog must not also submit it.
  keyEvent?.preventDefault();
  const range = `${formatDisplay(spec, spec.min)} to ${formatDisplay(spec, spec.max)}`;
  // The displayed text may be rounded, or be a word such as "Off", so a number with a unit is given in full.
  const written = spec.unit === "" ? formatDisplay(spec, value) : formatNumber(value, spec.unit);
  const addressNow = guardedAddress(address);
  openDialog({
    title: label,
    text: `${spec.about}.`,
    submitText: "Set",
    fields: <TextInput label={range} name="value" value={written} />,
    submit({ text }) {
      if (text("value") === written) return;
      const typed = parseDisplay(spec, text("value"));
      if (typed < spec.min || typed > spec.max) throw new UserError(`that is outside the range, ${range}.`);
      return request(addressNow(), typed);
    },
  });
}
