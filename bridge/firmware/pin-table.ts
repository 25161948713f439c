/** The table of `lockstep pins`: what to solder to each pin of a wiring. */
import type { Binding, Chip, Part, Pin, Profile, Wiring } from "../../surface-config/index.js";
import { BASE_LAYER, bindingLabel, CHIP_PINS } from "../../surface-config/index.js";

export interface PinRow {
  readonly pin: Pin;
  /** The pin's printed name. For a pin of a chip, its leg number follows. */
  readonly place: string;
  readonly part: string;
  readonly kind: Part["kind"] | "chip";
  /** The control's target, or "" if the pin is not a control's. */
  readonly does: string;
}

/** The leg numbers of the 74HC4051 and 74HC595. Signal names in this file are Nexperia's. */
const MULTIPLEXER = { inputs: [13, 14, 15, 12, 1, 5, 2, 4], common: 3, select: [11, 10, 9] } as const;
const REGISTER = { outputs: [15, 1, 2, 3, 4, 5, 6, 7], data: 14, clock: 11, latch: 12 } as const;

function describePin({ chip, number, name }: Pin, { chips }: Wiring): string {
  const leg = number % CHIP_PINS;
  if (!chip) return name;
  return chips.some((each) => each.name === chip && "select" in each)
    ? `${chip} Y${leg} (leg ${MULTIPLEXER.inputs[leg]})`
    : `${chip} chip ${Math.floor(number / CHIP_PINS) + 1} Q${leg} (leg ${REGISTER.outputs[leg]})`;
}

function chipTerminals(chip: Chip): [Pin, string][] {
  const { name } = chip;
  if ("select" in chip)
    return [
      [chip.common, `${name} Z (leg ${MULTIPLEXER.common})`],
      ...chip.select.map((pin, line): [Pin, string] => [pin, `${name} S${line} (leg ${MULTIPLEXER.select[line]})`]),
    ];
  return [
    [chip.data, `${name} chip 1 DS (leg ${REGISTER.data})`],
    [chip.clock, `${name} SHCP (leg ${REGISTER.clock} of each)`],
    [chip.latch, `${name} STCP (leg ${REGISTER.latch} of each)`],
  ];
}

function describeTerminal({ kind, label, pins }: Part, index: number): string {
  if (kind === "pot") return `${label}, wiper`;
  if (kind === "encoder") return `${label}, contact ${"AB"[index]}`;
  return pins.length > 1 ? `${label}, segment ${index + 1}` : label;
}

const baseTarget = ({ assignments }: Binding): string => assignments.get(BASE_LAYER)?.to ?? "nothing";

/** Lists the pins in use: first the board's own, then each chip's. */
export function listPins(wiring: Wiring, { bindings }: Profile): PinRow[] {
  const targets = new Map(bindings.map((binding) => [bindingLabel(binding), baseTarget(binding)]));
  const { chips, parts, statusLed } = wiring;
  const all = [
    ...chips.flatMap(chipTerminals).map(([pin, part]) => ({ pin, part, kind: "chip" as const, does: "" })),
    ...parts.flatMap((part) => {
      const does = targets.get(part.label) ?? "";
      return part.pins.map((pin, index) => ({ pin, part: describeTerminal(part, index), kind: part.kind, does }));
    }),
  ];
  if (statusLed) {
    const status = { kind: "led", does: "flashes while there is no host" } as const;
    const shared = all.find(({ pin }) => pin.name === statusLed.name);
    if (shared) Object.assign(shared, status);
    else all.push({ pin: statusLed, part: "status LED", ...status });
  }
  const rank = ({ chip }: Pin): number => chips.findIndex(({ name }) => name === chip);
  return all
    .map((each) => ({ ...each, place: describePin(each.pin, wiring) }))
    .sort((a, b) => rank(a.pin) - rank(b.pin) || a.pin.number - b.pin.number);
}

export const pinTable = (rows: readonly PinRow[]): string[][] => [
  ["Pin", "Goes to", "Does"],
  ...rows.map(({ place, part, does }) => [place, part, does]),
];
