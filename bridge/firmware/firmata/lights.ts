/** Drives a Firmata board's LEDs and meters, within the bandwidth of its serial line. */
import { BOARDS, CHIP_PINS, type Pin, type ShiftChain, type Wiring } from "../../../surface-config/index.js";
import { PIN_MODE } from "../../protocols/firmata.js";
import { encodeMidi, type MidiMessage } from "../../protocols/midi.js";
import { ledState, meterState, partsOf } from "../common/parts.js";
import { isLedLit, updateLed } from "../logic/led.js";
import { PRESSURE } from "../logic/message.js";
import { ageMeter, litSegments, meterBrightness, updateMeter } from "../logic/meter.js";
import type { FirmataBoard } from "./board.js";

const FULL = 255;

/** The brightness of each pin, by the pin's name. */
type Levels = ReadonlyMap<string, number>;

interface Output {
  wanted(levels: Levels): number[];
  show(values: number[]): void;
  shown?: string;
}

interface Lights {
  receive(message: MidiMessage): void;
  /** Writes the changed outputs in turn. Bytes that it sends beyond the budget are taken from later calls. */
  refresh(budgetBytes: number): void;
}

function pinOutput({ five, board }: FirmataBoard, { name, number }: Pin, isPwm: boolean): Output {
  const led = new five.Led({ board, pin: number });
  return {
    wanted: (levels) => [levels.get(name) ?? 0],
    show: ([level = 0]) => (isPwm ? led.brightness(level) : level > 0 ? led.on() : led.off()),
  };
}

function chainOutput({ five, board }: FirmataBoard, { name, count, data, clock, latch }: ShiftChain): Output {
  const pins = { data: data.number, clock: clock.number, latch: latch.number };
  for (const pin of Object.values(pins)) board.pinMode(pin, PIN_MODE.output);
  const register = new five.ShiftRegister({ board, pins });
  const byteOf = (chip: number, levels: Levels): number =>
    Array.from({ length: CHIP_PINS }, (_, bit) =>
      levels.get(`${name}.${chip * CHIP_PINS + bit}`) ? 1 << bit : 0,
    ).reduce((a, b) => a | b);
  return {
    wanted: (levels) => Array.from({ length: count }, (_, chip) => byteOf(chip, levels)),
    // The byte that is shifted in first ends in the last chip.
    show: (bytes) => register.send(...bytes.toReversed()),
  };
}

export function startLights(firmata: FirmataBoard, wiring: Wiring, nowMs: () => number): Lights {
  const leds = partsOf("led", wiring.parts).map((part) => ({ ...part, state: ledState(part) }));
  const meters = partsOf("meter", wiring.parts).map((part) => ({ ...part, state: meterState(part) }));
  const boardPins = [...leds, ...meters].flatMap(({ pins }) => pins.filter(({ chip }) => !chip));
  const outputs = new Set([
    ...boardPins.map((pin) => pinOutput(firmata, pin, pin.number in BOARDS[wiring.board].pwm)),
    ...wiring.chips.filter((chip) => "count" in chip).map((chain) => chainOutput(firmata, chain)),
  ]);
  let creditBytes = 0;

  const levelsNow = (): Levels => {
    const lit = leds.flatMap(({ state, pins }) =>
      pins.map(({ name }) => [name, isLedLit(state, nowMs()) ? FULL : 0] as const),
    );
    const metered = meters.flatMap(({ state, pins }) =>
      pins.map(({ name }, segment): [string, number] => [
        name,
        pins.length === 1 ? meterBrightness(state, nowMs()) : ((litSegments(state) >> segment) & 1) * FULL,
      ]),
    );
    return new Map([...lit, ...metered]);
  };

  return {
    receive(message) {
      const [status = 0, first = 0, second = 0] = encodeMidi(message);
      for (const { state } of leds) updateLed(state, status, first, second);
      for (const { state } of status === PRESSURE ? meters : []) updateMeter(state, first, nowMs());
    },
    refresh(budgetBytes) {
      for (const { state } of meters) ageMeter(state, nowMs());
      creditBytes = Math.min(creditBytes, 0) + budgetBytes;
      const levels = levelsNow();
      for (const output of [...outputs]) {
        const values = output.wanted(levels);
        if (creditBytes <= 0 || values.join() === output.shown) continue;
        const before = firmata.sentBytes();
        output.show(values);
        output.shown = values.join();
        creditBytes -= firmata.sentBytes() - before;
        outputs.delete(output);
        outputs.add(output);
      }
    },
  };
}
