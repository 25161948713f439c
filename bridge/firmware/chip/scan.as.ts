// Reads the controls. Nothing here waits.
import { buttonMessage, readButton } from "../logic/button.js";
import { encoderMessage, readEncoder } from "../logic/encoder.js";
import { NO_MESSAGE } from "../logic/message.js";
import { potMessage, readPot, vpotMessage } from "../logic/pot.js";
import { Pot, table } from "../logic/state.js";
import { nowMs } from "./clock.as";
import { peek, poke } from "./hardware.as";
import { isGreeted, MESSAGE_BYTES, send } from "./host.as";
import { drive, levelOf } from "./pins.as";
import { hasRoomFor, waitingBytes } from "./serial.as";

const ADCL = 0x78;
const ADCH = 0x79;
const ADCSRA = 0x7a;
const ADCSRB = 0x7b;
const ADMUX = 0x7c;
const CONVERTING = 0x40;
/** On, and at 125 kHz, which gives all ten bits in 104 µs. */
const CONVERT = 0x87 | CONVERTING;
const AGAINST_SUPPLY = 0x40;
const UPPER_CHANNELS = 8;

/** The one that is being converted. The converter's first result is unsure, so at first there is none. */
let converting = changetype<Pot>(0);

function convert(pot: Pot): void {
  converting = pot;
  if (pot.input >= 0) for (let line = 0; line < 3; line++) drive(pot.pin(line), ((pot.input >> line) & 1) !== 0);
  poke(ADCSRB, pot.channel & UPPER_CHANNELS);
  poke(ADMUX, AGAINST_SUPPLY | (pot.channel & 7));
  poke(ADCSRA, CONVERT);
}

export function startConverter(): void {
  poke(ADMUX, AGAINST_SUPPLY);
  poke(ADCSRA, CONVERT);
}

/** The scan slows to the pace of the wire. So each pot gets its turn, and no position grows old in a queue. */
export function scanNextPot(): void {
  if (!table().Pot || peek(ADCSRA) & CONVERTING || waitingBytes() > MESSAGE_BYTES) return;
  const pot = converting;
  const counts = peek(ADCL) | (peek(ADCH) << 8);
  if (!pot) {
    convert(table().Pot);
    return;
  }
  const wasDoubted = pot.doubt !== 0;
  const hasNews = readPot(pot, counts, nowMs);
  // A reading that is in doubt is taken again at once, but only once, or a loose wire would stop the scan.
  if (pot.doubt !== 0 && !wasDoubted) convert(pot);
  else convert(pot.next ? pot.next : table().Pot);
  if (!hasNews) return;
  let message = NO_MESSAGE;
  do {
    message = pot.vpot && !isGreeted ? vpotMessage(pot) : potMessage(pot);
    send(message);
  } while (message !== NO_MESSAGE);
}

export function scanEncoders(): void {
  for (let encoder = table().Encoder; encoder; encoder = encoder.next)
    readEncoder(encoder, levelOf(encoder.pin(0)), levelOf(encoder.pin(1)));
}

export function sendTurns(): void {
  for (let encoder = table().Encoder; encoder && hasRoomFor(MESSAGE_BYTES); encoder = encoder.next)
    send(encoderMessage(encoder));
}

export function scanButtons(): void {
  for (let button = table().Button; button; button = button.next)
    if (readButton(button, levelOf(button.pin(0)), nowMs) && hasRoomFor(MESSAGE_BYTES))
      send(buttonMessage(button, nowMs));
}
