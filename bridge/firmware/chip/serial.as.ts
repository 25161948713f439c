// Two rings of bytes, each with one end in an interrupt.
import { fence, peek, poke } from "./hardware.as";

const UDR0 = 0xc6;
const RING_BYTES = 64;
const incoming = memory.data(RING_BYTES, 1);
const outgoing = memory.data(RING_BYTES, 1);

let received = 0;
let taken = 0;
let queued = 0;
let sent = 0;
let isSending = false;

function after(index: i32): i32 {
  return (index + 1) & (RING_BYTES - 1);
}

export function onReceived(): void {
  store<u8>(incoming + received, peek(UDR0));
  if (after(received) !== taken) received = after(received);
}

export function onSent(): void {
  isSending = sent !== queued;
  if (!isSending) return;
  const byte = load<u8>(outgoing + sent);
  sent = after(sent);
  fence();
  poke(UDR0, byte);
}

/** The next byte from the host, or -1. */
export function take(): i32 {
  fence();
  if (taken === received) return -1;
  fence();
  const byte = load<u8>(incoming + taken);
  taken = after(taken);
  return byte;
}

export function waitingBytes(): i32 {
  fence();
  return (queued - sent) & (RING_BYTES - 1);
}

export function hasRoomFor(bytes: i32): bool {
  return waitingBytes() + bytes < RING_BYTES;
}

export function put(byte: i32): void {
  store<u8>(outgoing + queued, byte);
  fence();
  queued = after(queued);
  fence();
  if (!isSending) onSent();
}
