// Who is at the other end, and what is sent to it.
import {
  GREETING,
  LOCKSTEP_ID,
  MISSED_PINGS,
  PING,
  PING_MS,
  PONG,
  PRIVATE_ID,
  SEAL_STATUS,
  sealOf,
  WELCOME,
} from "../logic/link.js";
import { END_OF_SYSEX, NO_MESSAGE, SYSEX } from "../logic/message.js";
import { table } from "../logic/state.js";
import { hasRoomFor, put } from "./serial.as";

/** With its seal. */
export const MESSAGE_BYTES = 5;
const LONGEST_ANSWER_BYTES = 18;

/** Another host need not say anything while it is idle, so it gets longer. */
const PATIENCE_MS = 5000;

const QUERY = 0x00;
const HELLO = 0x01;
const HOST_REPLY = 0x02;
const ACCEPTED = 0x03;
const VERSION_QUERY = 0x13;
const VERSION = 0x14;

export let isGreeted = false;
let patienceMs = 0;
let sealedCount = 0;

export function isHostThere(): bool {
  return patienceMs > 0;
}

export function noteHost(): void {
  patienceMs = isGreeted ? MISSED_PINGS * PING_MS : PATIENCE_MS;
}

export function waitOneMs(): void {
  if (patienceMs > 0) patienceMs -= 1;
}

/** The caller has seen to it that there is room. */
export function send(message: i32): void {
  if (message === NO_MESSAGE) return;
  const status = message >> 16;
  const first = (message >> 8) & 0x7f;
  const second = message & 0x7f;
  put(status);
  put(first);
  put(second);
  if (!isGreeted) return;
  sealedCount = (sealedCount + 1) & 0x7f;
  put(SEAL_STATUS);
  put(sealOf(status, first, second));
}

/** The top byte goes first. */
function putBytes(bytes: i32, count: i32): void {
  for (let shift = (count - 1) << 3; shift >= 0; shift -= 8) put(bytes >> shift);
}

function putStamp(): void {
  putBytes((table().stampHigh << 16) | table().stampLow, 4);
}

function sayMackie(command: i32): void {
  putBytes((SYSEX << 24) | 0x66, 4);
  put(table().deviceId);
  put(command);
  if (command === VERSION) {
    put(0x56); // V
    putBytes(0x312e3030, 4); // 1.00
  } else {
    putBytes(0x4c4b53, 3); // LKS, with which its serial number starts
    putStamp();
  }
  // The challenge. Any reply is accepted.
  if (command === HELLO) putStamp();
  put(END_OF_SYSEX);
}

export function sayHello(): void {
  sayMackie(HELLO);
}

export function answerMackie(command: i32): void {
  if (command === QUERY) isGreeted = false;
  if (!hasRoomFor(LONGEST_ANSWER_BYTES)) return;
  if (command === QUERY) sayMackie(HELLO);
  if (command === HOST_REPLY) sayMackie(ACCEPTED);
  if (command === VERSION_QUERY) sayMackie(VERSION);
}

export function answerLockstep(command: i32): void {
  if (!hasRoomFor(LONGEST_ANSWER_BYTES) || (command !== GREETING && !(command === PING && isGreeted))) return;
  putBytes((SYSEX << 24) | (PRIVATE_ID << 16) | (LOCKSTEP_ID << 8) | (command === PING ? PONG : WELCOME), 4);
  if (command === PING) put(sealedCount);
  else {
    putStamp();
    isGreeted = true;
    sealedCount = 0;
    for (let pot = table().Pot; pot; pot = pot.next) pot.isTold = 0;
  }
  put(END_OF_SYSEX);
}
