// Puts a Firmata board's pins into a known state. Firmata's own reset is unsafe: it makes every digital pin an output,
// and from version 2.5 a pin with its pull-up on is then driven high. A press of its button would short the chip.
import { BOARDS, CHIP_PINS, type Pin, type ShiftChain, type Wiring } from "../../../surface-config/index.js";
import { FIRMATA, PIN_MODE, PINS_PER_PORT } from "../../protocols/firmata.js";
import { partsOf } from "../common/parts.js";

const boardPinNumbers = (parts: readonly { readonly pins: readonly Pin[] }[]): number[] =>
  parts.flatMap(({ pins }) => pins.filter(({ chip }) => !chip).map(({ number }) => number));

/** The pins of buttons and encoders. */
export const contactPins = ({ parts }: Wiring): number[] =>
  boardPinNumbers([...partsOf("button", parts), ...partsOf("encoder", parts)]);

const setModes = (pins: readonly number[], mode: number): number[] =>
  pins.flatMap((pin) => [FIRMATA.pinMode, pin, mode]);

const portOf = (pin: number): number => Math.floor(pin / PINS_PER_PORT);

const writePort = (port: number, bits: number): number[] => [FIRMATA.digital | port, bits & 0x7f, bits >> 7];

function stopReports({ board }: Wiring): number[] {
  const { ports, firstAnalog } = BOARDS[board];
  const stopEach = (count: number, command: number): number[] =>
    Array.from({ length: count }, (_, index) => [command | index, 0]).flat();
  return [
    ...stopEach(ports.length - firstAnalog, FIRMATA.reportAnalog),
    ...stopEach(portOf(ports.length - 1) + 1, FIRMATA.reportDigital),
  ];
}

/** Shifts zeros through a chain of registers. Its data, clock and latch pins must be low. */
function clearChain({ count, clock, latch }: ShiftChain): number[] {
  const pulse = ({ number }: Pin): number[] => [
    ...writePort(portOf(number), 1 << (number % PINS_PER_PORT)),
    ...writePort(portOf(number), 0),
  ];
  return [...Array.from({ length: count * CHIP_PINS }, () => pulse(clock)).flat(), ...pulse(latch)];
}

/** The bytes to send after the board's first answer. They undo what an earlier host did to the input pins. */
export const startupBytes = (wiring: Wiring): number[] => [
  ...setModes(contactPins(wiring), PIN_MODE.input),
  ...setModes(boardPinNumbers(partsOf("pot", wiring.parts)), PIN_MODE.analog),
  ...stopReports(wiring),
];

/** The bytes to send just before the port closes: lights off, and no pull-up left on for another program's reset. */
export function shutdownBytes(wiring: Wiring): number[] {
  const chains = wiring.chips.filter((chip) => "count" in chip);
  const outputs = [
    ...boardPinNumbers([...partsOf("led", wiring.parts), ...partsOf("meter", wiring.parts)]),
    ...chains.flatMap(({ data, clock, latch }) => [data.number, clock.number, latch.number]),
  ];
  return [
    FIRMATA.endOfSysex,
    ...setModes(contactPins(wiring), PIN_MODE.input),
    // Setting the mode also ends PWM.
    ...setModes(outputs, PIN_MODE.output),
    ...[...new Set(outputs.map(portOf))].flatMap((port) => writePort(port, 0)),
    ...chains.flatMap(clearChain),
    ...stopReports(wiring),
  ];
}
