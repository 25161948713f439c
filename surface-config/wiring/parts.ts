/** One control on its pins. */

import { type Binding, labelOf } from "../resolve/binding.js";
import type { Control } from "../schema/controls.js";
import { MACKIE_STRIPS } from "../schema/fields.js";
import { feedbackOf, isAbsolute, type Wire, wireOf } from "../schema/wires.js";
import { TOP_COUNT, type Wired } from "../schema/wiring-keys.js";
import { type Need, type Pin, type PinBook, refuse } from "./pins.js";

interface Placed {
  readonly label: string;
  readonly pins: readonly Pin[];
}

/** A button's LED is a part of its own. */
export type Part = Placed &
  (
    | { readonly kind: "pot"; readonly wire: Wire; readonly low: number; readonly high: number; readonly vpot?: number }
    | { readonly kind: "encoder"; readonly wire: Wire; readonly steps: number }
    | { readonly kind: "button"; readonly wire: Wire }
    | { readonly kind: "led"; readonly wire: Wire }
    | { readonly kind: "meter"; readonly strip: number }
  );

export const ledLabelOf = (binding: Binding): string => `${labelOf(binding)} LED`;

/** With less, noise would be a large part of the travel. */
const MIN_TRAVEL_COUNTS = Math.round(TOP_COUNT * 0.3);

interface Rule {
  readonly keys: readonly (keyof Wired)[];
  /** The messages that a board can make of it. Without any, it must have none. */
  readonly wires: readonly Wire["kind"][];
}

const POT: Rule = { keys: ["low", "high"], wires: ["pitchBend", "cc"] };
const RULES: Partial<Record<Control["type"], Rule>> = {
  fader: POT,
  knob: POT,
  encoder: { keys: ["steps"], wires: ["cc"] },
  button: { keys: ["leds"], wires: ["note", "cc"] },
  led: { keys: [], wires: ["note", "cc"] },
  meter: { keys: ["segments"], wires: [] },
};

/** Refuses what no board can do. `given` is the keys that its wiring has. */
export function checkWirable(control: Control, given: readonly string[]): void {
  const { type } = control;
  const { keys, wires } = RULES[type] ?? refuse(`a ${type} cannot be wired to a board.`);
  const idle = given.find((key) => key !== "pins" && !keys.some((each) => each === key));
  if (idle) refuse(`${idle} does nothing for this ${type}.`);
  const kind = wireOf(control)?.kind;
  if (kind && !wires.includes(kind))
    refuse(`a board's ${type} has ${wires.join(" or ") || "Mackie's own message"}, not ${kind}.`);
  if (isAbsolute(control) && feedbackOf(control)) refuse("a board drives no motors. Give the control motor: false.");
  if (isAbsolute(control) && control.top) refuse("a board sends the whole range, so the control takes no top.");
  if (type === "encoder" && control.encoding !== "sign-magnitude") refuse("a board's encoder sends sign-magnitude.");
  if (type === "button" && control.latching) refuse("a board's button says when it is let go, so is not latching.");
}

function endsOf(wired: Wired, index: number, label: string): { low: number; high: number } {
  const [low = 0, high = 0] = (["low", "high"] as const).map((key) => {
    const counts = wired[key];
    return typeof counts === "number" ? counts : (counts[index] ?? refuse(`${key} has no number for ${label}.`));
  });
  if (Math.abs(high - low) < MIN_TRAVEL_COUNTS)
    refuse(`the ends of ${label}, ${low} and ${high}, are less than ${MIN_TRAVEL_COUNTS} apart.`);
  return { low, high };
}

/** `bindings` is one control's, strip after strip. Those that are left over once the pins run out get no part. */
export function wireControl(bindings: readonly Binding[], wired: Wired, book: PinBook): Part[] {
  const [pins, leds] = [book.read(wired.pins ?? []), book.read(wired.leds ?? [])];
  const width = bindings[0]?.control.type === "encoder" ? 2 : wired.segments;
  const count = pins.length / width;
  if (count === 0) refuse("it needs pins.");
  if (!Number.isInteger(count)) refuse(`each one takes ${width} pins, but ${pins.length} are given.`);
  if (count > bindings.length) refuse(`there are pins for ${count}, but the profile has ${bindings.length} of it.`);
  const [ends] = (["low", "high"] as const).filter((key) => [wired[key]].flat().length > count);
  if (ends) refuse(`${ends} has more numbers than there are pins.`);
  if (leds.length > count) refuse(`there are ${leds.length} LEDs, but pins for only ${count} of it.`);

  return bindings.slice(0, count).flatMap((binding, index): Part[] => {
    const { control, strip = 0 } = binding;
    const [label, wire] = [labelOf(binding), wireOf(control) as Wire];
    const placed = (need: Need): Placed => ({
      label,
      pins: pins.slice(index * width, (index + 1) * width).map((pin) => book.claim(pin, need, label)),
    });
    if (isAbsolute(control)) {
      const vpot = control.type === "knob" && (binding.strip ?? Infinity) < MACKIE_STRIPS ? strip : undefined;
      return [{ kind: "pot", ...placed("analog"), wire, ...endsOf(wired, index, label), vpot }];
    }
    if (control.type === "encoder") return [{ kind: "encoder", ...placed("own"), wire, steps: wired.steps }];
    if (control.type === "meter") return [{ kind: "meter", ...placed(width === 1 ? "pwm" : "led"), strip }];
    if (control.type === "led") return [{ kind: "led", ...placed("led"), wire }];
    const button: Part = { kind: "button", ...placed("own"), wire };
    const led = leds[index];
    if (!led) return [button];
    const ledWire = feedbackOf(control) ?? refuse("the control has led: false, so nothing would light its LED.");
    const ledLabel = ledLabelOf(binding);
    return [button, { kind: "led", label: ledLabel, pins: [book.claim(led, "led", ledLabel)], wire: ledWire }];
  });
}
