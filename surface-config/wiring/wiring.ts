/** A board with everything on its pins. Both kinds of firmware run from this. */
import { z } from "zod";
import { type Binding, labelOf } from "../resolve/binding.js";
import type { Fault, Merged, Origin } from "../resolve/inherit.js";
import type { Suggest } from "../resolve/rules.js";
import { BOARD_LED, BOARDS, type BoardName } from "../schema/boards.js";
import type { Device } from "../schema/profile-file.js";
import { WIRED } from "../schema/wiring-keys.js";
import { type Chip, checkForFirmata, wireChip } from "./chips.js";
import { checkWirable, ledLabelOf, type Part, wireControl } from "./parts.js";
import { type Pin, PinBook, refuse, WiringError } from "./pins.js";

export interface Wiring extends Pick<Device, "firmware" | "deviceId"> {
  readonly board: BoardName;
  readonly baud: number;
  readonly chips: readonly Chip[];
  readonly parts: readonly Part[];
  /** It may be another LED's pin. */
  readonly statusLed?: Pin;
}

const BAUD = { native: 115_200, firmata: 57_600 } as const;

function statusLedOf({ statusLed }: Device, parts: readonly Part[], book: PinBook): Pin | undefined {
  const [pin, ...others] = book.read(statusLed ?? BOARD_LED);
  if (others.length > 0) refuse("this is one pin.");
  if (!pin || parts.some(({ kind, pins }) => kind === "led" && pins[0]?.name === pin.name)) return pin;
  return statusLed === undefined && book.userOf(pin) ? undefined : book.claim(pin, "led", "the status LED");
}

/** A board has only the controls that are wired, and only those of their LEDs that are. */
function onBoard(bindings: readonly Binding[], parts: readonly Part[]): Binding[] {
  const labels = new Set(parts.map(({ label }) => label));
  return bindings
    .filter((binding) => labels.has(labelOf(binding)))
    .map((binding) => {
      const { control } = binding;
      if (control.type === "encoder") return { ...binding, control: { ...control, ring: undefined } };
      const isDark = control.type === "button" && !labels.has(ledLabelOf(binding));
      return isDark ? { ...binding, control: { ...control, led: false } } : binding;
    });
}

/** A profile may leave unwired what it inherits, but what it maps itself is meant to work. */
function unwiredFaults({ entries, wired, lastFile }: Merged): Fault[] {
  return entries
    .filter(({ key, origin }) => origin.file === lastFile && !wired.has(key))
    .map(({ origin }) => ({ ...origin, message: "this control has no pins. Give it some under wiring." }));
}

export function wireUp(
  merged: Merged,
  bindings: readonly Binding[],
  suggest: Suggest,
): { wiring?: Wiring; bindings: readonly Binding[]; faults: Fault[] } {
  const { device, controls, originOf } = merged;
  const { board, firmware, deviceId, baud = BAUD[firmware] } = device;
  if (!board) {
    const [first] = [...merged.chips.values(), ...merged.wired.values()];
    const message = `pins need a board. Add board: ${Object.keys(BOARDS).join(" or board: ")}.`;
    return { bindings, faults: first ? [{ ...first.origin, message }] : [] };
  }
  const faults = unwiredFaults(merged);
  const attempt = <T>(origin: Origin, work: () => T): T | undefined => {
    try {
      return work();
    } catch (error) {
      if (!(error instanceof WiringError)) throw error;
      faults.push({ ...origin, message: error.message });
      return undefined;
    }
  };
  const writtenChips = new Map([...merged.chips].map(([key, { written }]) => [key, written]));
  const book = new PinBook(BOARDS[board], writtenChips, suggest);

  const chips: Chip[] = [];
  for (const [key, { written, origin }] of merged.chips)
    attempt(origin, () => {
      if (firmware === "firmata") checkForFirmata(written, chips);
      chips.push(wireChip(key, written, chips, book));
    });

  const parts: Part[] = [];
  for (const [key, { written, origin }] of merged.wired)
    attempt(origin, () => {
      const own = bindings.filter(({ name }) => name.toLowerCase() === key);
      const names = [...controls.values()].map(({ name }) => name);
      checkWirable(own[0]?.control ?? refuse(`there is no such control.${suggest(key, names)}`), Object.keys(written));
      parts.push(...wireControl(own, z.object(WIRED).parse(written), book));
    });
  if (merged.wired.size === 0) faults.push({ ...originOf("board"), message: "nothing is wired to it. Add wiring." });

  const status = attempt(originOf("statusLed"), () => statusLedOf(device, parts, book));
  const statusLed = firmware === "native" ? status : undefined;
  const wiring = { board, firmware, deviceId, baud, chips, parts, statusLed };
  return { wiring, bindings: onBoard(bindings, parts), faults };
}
