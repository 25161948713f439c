/** A Firmata board's LEDs and meters, within what its wire can carry. */
import { BOARDS, CHIP_PINS, type Chain, type Pin, type Wiring } from "../../../surface-config/index.js";
import { PIN_MODE } from "../../protocols/firmata.js";
import { encode, type MidiMessage } from "../../protocols/midi.js";
import { ledOf, meterOf, partsOf } from "../common/part-states.js";
import { isLedLit, tellLed } from "../logic/led.js";
import { PRESSURE } from "../logic/message.js";
import { ageMeter, brightnessOf, litSegments, tellMeter } from "../logic/meter.js";
import type { Rig } from "./board.js";

const FULL = 255;

/** Each pin's brightness, by its name. */
type Levels = ReadonlyMap<string, number>;

interface Output {
  wanted(levels: Levels): number[];
  show(values: number[]): void;
  shown?: string;
}

export interface Lights {
  hear(message: MidiMessage): void;
  /** Writes what has changed, in turn. What it spends beyond `bytes` is taken from later calls. */
  refresh(bytes: number): void;
}

function pinOutput({ five, board }: Rig, { name, number }: Pin, isPwm: boolean): Output {
  const led = new five.Led({ board, pin: number });
  return {
    wanted: (levels) => [levels.get(name) ?? 0],
    show: ([level = 0]) => (isPwm ? led.brightness(level) : level > 0 ? led.on() : led.off()),
  };
}

function chainOutput({ five, board }: Rig, { name, count, data, clock, latch }: Chain): Output {
  const pins = { data: data.number, clock: clock.number, latch: latch.number };
  for (const pin of Object.values(pins)) board.pinMode(pin, PIN_MODE.output);
  const register = new five.ShiftRegister({ board, pins });
  const byteOf = (chip: number, levels: Levels): number =>
    Array.from({ length: CHIP_PINS }, (_, bit) =>
      levels.get(`${name}.${chip * CHIP_PINS + bit}`) ? 1 << bit : 0,
    ).reduce((a, b) => a | b);
  return {
    wanted: (levels) => Array.from({ length: count }, (_, chip) => byteOf(chip, levels)),
    // What goes in first comes out furthest along.
    show: (bytes) => register.send(...bytes.toReversed()),
  };
}

export function startLights(rig: Rig, wiring: Wiring, nowMs: () => number): Lights {
  const leds = partsOf("led", wiring.parts).map((part) => ({ ...part, state: ledOf(part) }));
  const meters = partsOf("meter", wiring.parts).map((part) => ({ ...part, state: meterOf(part) }));
  const ownPins = [...leds, ...meters].flatMap(({ pins }) => pins.filter(({ chip }) => !chip));
  const outputs = new Set([
    ...ownPins.map((pin) => pinOutput(rig, pin, pin.number in BOARDS[wiring.board].pwm)),
    ...wiring.chips.filter((chip) => "count" in chip).map((chain) => chainOutput(rig, chain)),
  ]);
  let credit = 0;

  const levelsNow = (): Levels => {
    const lit = leds.flatMap(({ state, pins }) =>
      pins.map(({ name }) => [name, isLedLit(state, nowMs()) ? FULL : 0] as const),
    );
    const metered = meters.flatMap(({ state, pins }) =>
      pins.map(
        ({ name }, segment) =>
          [
            name,
            pins.length === 1 ? brightnessOf(state, nowMs()) : ((litSegments(state) >> segment) & 1) * FULL,
          ] as const,
      ),
    );
    return new Map([...lit, ...metered]);
  };

  return {
    hear(message) {
      const [status = 0, first = 0, second = 0] = encode(message);
      for (const { state } of leds) tellLed(state, status, first, second);
      for (const { state } of status === PRESSURE ? meters : []) tellMeter(state, first, nowMs());
    },
    refresh(bytes) {
      for (const { state } of meters) ageMeter(state, nowMs());
      credit = Math.min(credit, 0) + bytes;
      const levels = levelsNow();
      for (const output of [...outputs]) {
        const values = output.wanted(levels);
        if (credit <= 0 || values.join() === output.shown) continue;
        const before = rig.sentBytes();
        output.show(values);
        output.shown = values.join();
        credit -= rig.sentBytes() - before;
        outputs.delete(output);
        outputs.add(output);
      }
    },
  };
}
