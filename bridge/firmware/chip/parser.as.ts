// Reads the host's MIDI bytes.
import { tellLed } from "../logic/led.js";
import { LOCKSTEP_ID, PRIVATE_ID } from "../logic/link.js";
import { END_OF_SYSEX, PITCH_BEND, PRESSURE, PROGRAM_CHANGE, REAL_TIME, SYSEX } from "../logic/message.js";
import { tellMeter } from "../logic/meter.js";
import { table } from "../logic/state.js";
import { nowMs } from "./clock.as";
import { answerLockstep, answerMackie, noteHost } from "./host.as";
import { clearLights } from "./lights.as";
import { take } from "./serial.as";

const LEDS_OFF = 0x62;
const RESET = 0x63;

/** No message needs more of its bytes kept. */
const KEPT_BYTES = 5;
/** More than arrive during one pass of the loop, and too few for a flood to stop the scan. */
const BYTES_A_PASS = 16;

const kept = memory.data(KEPT_BYTES, 1);
let status = 0;
let length = 0;

function byteAt(index: i32): i32 {
  return load<u8>(kept + index);
}

function hearSysex(): void {
  if (length >= 3 && byteAt(0) === PRIVATE_ID && byteAt(1) === LOCKSTEP_ID) answerLockstep(byteAt(2));
  if (length < 5 || byteAt(0) !== 0 || byteAt(1) !== 0 || byteAt(2) !== 0x66 || byteAt(3) !== table().deviceId) return;
  if (byteAt(4) === LEDS_OFF || byteAt(4) === RESET) clearLights();
  answerMackie(byteAt(4));
}

function hearMessage(): void {
  if (status === PRESSURE)
    for (let meter = table().Meter; meter; meter = meter.next) tellMeter(meter, byteAt(0), nowMs);
  if (status < PROGRAM_CHANGE)
    for (let led = table().Led; led; led = led.next) tellLed(led, status, byteAt(0), byteAt(1));
}

function hear(byte: i32): void {
  if (byte >= REAL_TIME) noteHost();
  else if (byte & 0x80) {
    if (byte === END_OF_SYSEX && status === SYSEX) {
      hearSysex();
      noteHost();
    }
    status = byte <= SYSEX ? byte : 0;
    length = 0;
  } else if (status !== 0 && length < KEPT_BYTES) {
    store<u8>(kept + length++, byte);
    if (status === SYSEX || length < (status >= PROGRAM_CHANGE && status < PITCH_BEND ? 1 : 2)) return;
    length = 0;
    hearMessage();
    noteHost();
  }
}

export function hearHost(): void {
  for (let count = 0; count < BYTES_A_PASS; count++) {
    const byte = take();
    if (byte < 0) return;
    hear(byte);
  }
}
