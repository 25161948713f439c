import { NOTE_OFF, NOTE_ON } from "./message.js";
import type { int, Led } from "./state.js";
import { isBlinkLit } from "./time.js";

const BLINKING: int = 1;

export function updateLed(led: Led, status: int, number: int, velocity: int): void {
  if (number !== led.number) return;
  if (status === led.status) led.velocity = velocity;
  else if (status < NOTE_ON && status - NOTE_OFF + NOTE_ON === led.status) led.velocity = 0;
}

export function isLedLit(led: Led, nowMs: int): boolean {
  return led.velocity === BLINKING ? isBlinkLit(nowMs) : led.velocity > 0;
}
