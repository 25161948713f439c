// The UART's two ring buffers, one for each direction. An interrupt serves one end of each.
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

function nextIndex(index: i32): i32 {
  return (index + 1) & (RING_BYTES - 1);
}

export function onReceived(): void {
  store<u8>(incoming + received, peek(UDR0));
  if (nextIndex(received) !== taken) received = nextIndex(received);
}

export function onSent(): void {
  isSending = sent !== queued;
  if (!isSending) return;
  const byte = load<u8>(outgoing + sent);
  sent = nextIndex(sent);
  fence();
  poke(UDR0, byte);
}

/** Returns the next byte from the host, or -1 if there is none. */
export function takeByte(): i32 {
  fence();
  if (taken === received) return -1;
  fence();
  const byte = load<u8>(incoming + taken);
  taken = nextIndex(taken);
  return byte;
}

export function waitingBytes(): i32 {
  fence();
  return (queued - sent) & (RING_BYTES - 1);
}

export function hasRoomFor(bytes: i32): bool {
  return waitingBytes() + bytes < RING_BYTES;
}

export function putByte(byte: i32): void {
  store<u8>(outgoing + queued, byte);
  fence();
  queued = nextIndex(queued);
  fence();
  if (!isSending) onSent();
}
