// Reads the controls, without ever waiting.
import { buttonMessage, readButton } from "../logic/button.js";
import { encoderMessage, readEncoder } from "../logic/encoder.js";
import { NO_MESSAGE } from "../logic/message.js";
import { potMessage, readPot, vpotMessage } from "../logic/pot.js";
import { Pot, table } from "../logic/state.js";
import { nowMs } from "./clock.as";
import { peek, poke } from "./hardware.as";
import { isGreeted, MESSAGE_BYTES, send } from "./host.as";
import { readPin, writePin } from "./pins.as";
import { hasRoomFor, waitingBytes } from "./serial.as";

const ADCL = 0x78;
const ADCH = 0x79;
const ADCSRA = 0x7a;
const ADCSRB = 0x7b;
const ADMUX = 0x7c;
const CONVERTING = 0x40;
/** Starts the ADC at 125 kHz, which gives all ten bits in 104 µs. */
const START_CONVERSION = 0x87 | CONVERTING;
const SUPPLY_REFERENCE = 0x40;
const UPPER_CHANNELS = 8;

/** The pot that the ADC is reading. It is null at first, because the ADC's first result is unreliable. */
let converting = changetype<Pot>(0);

function startConversion(pot: Pot): void {
  converting = pot;
  if (pot.input >= 0) for (let line = 0; line < 3; line++) writePin(pot.pin(line), ((pot.input >> line) & 1) !== 0);
  poke(ADCSRB, pot.channel & UPPER_CHANNELS);
  poke(ADMUX, SUPPLY_REFERENCE | (pot.channel & 7));
  poke(ADCSRA, START_CONVERSION);
}

export function startAdc(): void {
  poke(ADMUX, SUPPLY_REFERENCE);
  poke(ADCSRA, START_CONVERSION);
}

/** Scans no faster than the serial line sends, so each pot gets its turn and no position grows old in the queue. */
export function scanNextPot(): void {
  if (!table().Pot || peek(ADCSRA) & CONVERTING || waitingBytes() > MESSAGE_BYTES) return;
  const pot = converting;
  const counts = peek(ADCL) | (peek(ADCH) << 8);
  if (!pot) {
    startConversion(table().Pot);
    return;
  }
  const wasSuspect = pot.spikeSign !== 0;
  const mayHaveMoved = readPot(pot, counts, nowMs);
  // A suspected spike is read again at once, but only once, or a loose contact would stop the scan.
  if (pot.spikeSign !== 0 && !wasSuspect) startConversion(pot);
  else startConversion(pot.next ? pot.next : table().Pot);
  if (!mayHaveMoved) return;
  let message = NO_MESSAGE;
  do {
    message = pot.vpot && !isGreeted ? vpotMessage(pot) : potMessage(pot);
    send(message);
  } while (message !== NO_MESSAGE);
}

export function scanEncoders(): void {
  for (let encoder = table().Encoder; encoder; encoder = encoder.next)
    readEncoder(encoder, readPin(encoder.pin(0)), readPin(encoder.pin(1)));
}

export function sendTurns(): void {
  for (let encoder = table().Encoder; encoder && hasRoomFor(MESSAGE_BYTES); encoder = encoder.next)
    send(encoderMessage(encoder));
}

export function scanButtons(): void {
  for (let button = table().Button; button; button = button.next)
    if (readButton(button, readPin(button.pin(0)), nowMs) && hasRoomFor(MESSAGE_BYTES))
      send(buttonMessage(button, nowMs));
}
