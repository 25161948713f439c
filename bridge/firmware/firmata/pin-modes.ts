/**
 * Puts a Firmata board's pins into a known state, without Firmata's own reset. That makes every digital pin an output,
 * and from version 2.5 a pin with its pull-up on is then driven high: a press of its button would short the chip.
 */
import { BOARDS, CHIP_PINS, type Chain, type Pin, type Wiring } from "../../../surface-config/index.js";
import { FIRMATA, PIN_MODE, PORT_PINS } from "../../protocols/firmata.js";
import { partsOf } from "../common/part-states.js";

const numbersOf = (parts: readonly { readonly pins: readonly Pin[] }[]): number[] =>
  parts.flatMap(({ pins }) => pins.filter(({ chip }) => !chip).map(({ number }) => number));

/** The pins of buttons and encoders. */
export const contactsOf = ({ parts }: Wiring): number[] =>
  numbersOf([...partsOf("button", parts), ...partsOf("encoder", parts)]);

const setModes = (pins: readonly number[], mode: number): number[] =>
  pins.flatMap((pin) => [FIRMATA.pinMode, pin, mode]);

const portOf = (pin: number): number => Math.floor(pin / PORT_PINS);

function writePort(port: number, bits: number): number[] {
  return [FIRMATA.digital | port, bits & 0x7f, bits >> 7];
}

function stopReports({ board }: Wiring): number[] {
  const { ports, firstAnalog } = BOARDS[board];
  const each = (count: number, command: number): number[] =>
    Array.from({ length: count }, (_, index) => [command | index, 0]).flat();
  return [
    ...each(ports.length - firstAnalog, FIRMATA.reportAnalog),
    ...each(portOf(ports.length - 1) + 1, FIRMATA.reportDigital),
  ];
}

/** Shifts zeros through a chain whose three lines are low. */
function clearChain({ count, clock, latch }: Chain): number[] {
  const pulse = ({ number }: Pin): number[] => [
    ...writePort(portOf(number), 1 << (number % PORT_PINS)),
    ...writePort(portOf(number), 0),
  ];
  return [...Array.from({ length: count * CHIP_PINS }, () => pulse(clock)).flat(), ...pulse(latch)];
}

/** For a board that has just answered. It undoes what an earlier host did to the pins that this wiring reads. */
export const takeOver = (wiring: Wiring): number[] => [
  ...setModes(contactsOf(wiring), PIN_MODE.input),
  ...setModes(numbersOf(partsOf("pot", wiring.parts)), PIN_MODE.analog),
  ...stopReports(wiring),
];

/** For just before the port closes: no pull-up is left on for another program's reset, and every light is out. */
export function farewell(wiring: Wiring): number[] {
  const chains = wiring.chips.filter((chip) => "count" in chip);
  const outputs = [
    ...numbersOf([...partsOf("led", wiring.parts), ...partsOf("meter", wiring.parts)]),
    ...chains.flatMap(({ data, clock, latch }) => [data.number, clock.number, latch.number]),
  ];
  return [
    FIRMATA.endOfSysex,
    ...setModes(contactsOf(wiring), PIN_MODE.input),
    // Setting the mode also ends PWM.
    ...setModes(outputs, PIN_MODE.output),
    ...[...new Set(outputs.map(portOf))].flatMap((port) => writePort(port, 0)),
    ...chains.flatMap(clearChain),
    ...stopReports(wiring),
  ];
}
