// The firmware. start.c calls `setup` once, then `loop` for ever, and the other two from the serial port's interrupts.
import { TABLE_AT, table } from "../logic/state.js";
import { shiftNextChip } from "./chains.as";
import { hasTicked, nowMs } from "./clock.as";
import { flash, poke } from "./hardware.as";
import { sayHello, waitOneMs } from "./host.as";
import { showNextLed, showNextMeter } from "./lights.as";
import { hearHost } from "./parser.as";
import { setShiftDue } from "./pins.as";
import { scanButtons, scanEncoders, scanNextPot, sendTurns, startConverter } from "./scan.as";

export { onReceived, onSent } from "./serial.as";

/** The header's first two words, the second of which is the length. */
const START_BYTES = 4;

export function setup(): void {
  for (let offset = 0; offset < START_BYTES || offset < table().length; offset++)
    store<u8>(TABLE_AT + offset, flash(offset));
  for (let setting = table().Setting; setting; setting = setting.next) poke(setting.register, setting.value);
  startConverter();
  sayHello();
}

/** Each pass does one small piece of every long job, so that none holds up the faders. */
export function loop(): void {
  hearHost();
  scanNextPot();
  scanEncoders();
  showNextLed();
  shiftNextChip();
  if (!hasTicked()) return;
  waitOneMs();
  if (nowMs & 1) scanButtons();
  else showNextMeter();
  if ((nowMs & 3) === 0) sendTurns();
  // Clocking the chains all the time would put noise on the faders, but a spike may have upset them.
  if ((nowMs & 255) === 0) setShiftDue(true);
}
