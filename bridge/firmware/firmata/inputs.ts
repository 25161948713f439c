/** A Firmata board's faders, knobs, buttons and encoders, as MIDI bytes. */
import { BOARDS, type Pin, type Wiring } from "../../../surface-config/index.js";
import { type FirmataMessage, PIN_MODE } from "../../protocols/firmata.js";
import { buttonState, encoderState, type PartOf, partsOf, potState } from "../common/parts.js";
import { buttonMessage, readButton } from "../logic/button.js";
import { encoderMessage, readEncoder } from "../logic/encoder.js";
import { NO_MESSAGE } from "../logic/message.js";
import { potMessage, readPot } from "../logic/pot.js";
import type { FirmataBoard } from "./board.js";
import { contactPins } from "./pin-modes.js";

type Emit = (midiBytes: number[]) => void;

interface Inputs {
  /** The analog channels that the pots use. */
  readonly channels: readonly number[];
  receiveContacts(report: FirmataMessage): void;
  /** Sends the presses and turns that are due. */
  flush(): void;
  /** Asks for the level of every contact. Otherwise the board reports only changes. */
  requestContacts(): void;
}

export function startInputs(firmata: FirmataBoard, wiring: Wiring, nowMs: () => number, emit: Emit): Inputs {
  const { board, io } = firmata;
  const drain = (next: () => number): void => {
    for (let message = next(); message !== NO_MESSAGE; message = next())
      emit([message >> 16, (message >> 8) & 0x7f, message & 0x7f]);
  };
  const buttons = partsOf("button", wiring.parts).map((part) => ({ ...part, state: buttonState(part) }));
  const encoders = partsOf("encoder", wiring.parts).map((part) => ({ ...part, state: encoderState(part) }));
  const contacts = contactPins(wiring);
  const levels = new Map<number, number>();
  const levelsOf = (pins: readonly Pin[]): (number | undefined)[] => pins.map(({ number }) => levels.get(number));

  // Before Firmata 2.5, only writing a 1 to an input turns its pull-up on. Later versions are never sent that 1: after
  // an unnoticed reset the pin is an output, and would be driven high.
  const hasPullUpMode = contacts.every((pin) => io.pins[pin]?.supportedModes.includes(PIN_MODE.pullUp));
  const writtenLevel = hasPullUpMode ? 0 : 1;
  for (const pin of contacts) io.pinMode(pin, hasPullUpMode ? PIN_MODE.pullUp : PIN_MODE.input);
  for (const pin of hasPullUpMode ? [] : contacts) board.digitalWrite(pin, 1);
  let isListening = false;

  // five.Sensor is not used, because it would add 25 ms.
  const channelOf = ({ pins }: PartOf<"pot">): number => (pins[0] as Pin).number - BOARDS[wiring.board].firstAnalog;
  const pots = partsOf("pot", wiring.parts);
  for (const part of pots) {
    const pot = potState(part);
    board.analogRead(channelOf(part), (counts) => readPot(pot, counts, nowMs()) && drain(() => potMessage(pot)));
  }

  return {
    channels: pots.map(channelOf),
    receiveContacts(report) {
      firmata.receive(report);
      // firmata-io would write each contact's level back with the next LED on its port.
      for (const pin of contacts) io.updateDigitalPort(pin, writtenLevel);
      for (const { state, pins } of buttons) readButton(state, levelsOf(pins)[0] ?? 0, nowMs());
      for (const { state, pins } of encoders) {
        const [a, b] = levelsOf(pins);
        if (a !== undefined && b !== undefined) readEncoder(state, a, b);
      }
    },
    flush() {
      for (const { state, pins } of buttons) {
        // Noise may have closed the contact. Ask again: the board's answer arrives before the press is due.
        if (!state.isOpen && state.changedAtMs === nowMs()) io.reportDigitalPin((pins[0] as Pin).number, 1);
        drain(() => buttonMessage(state, nowMs()));
      }
      for (const { state } of encoders) drain(() => encoderMessage(state));
    },
    requestContacts() {
      for (const pin of contacts) {
        if (isListening) io.reportDigitalPin(pin, 1);
        else board.digitalRead(pin, (level) => levels.set(pin, level));
      }
      isListening = true;
    },
  };
}
