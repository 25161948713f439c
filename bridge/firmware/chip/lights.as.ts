// LEDs and meters, a little at a time.
import { isLedLit } from "../logic/led.js";
import { ageMeter, brightnessOf, litSegments } from "../logic/meter.js";
import { Led, Meter, table } from "../logic/state.js";
import { nowMs } from "./clock.as";
import { poke } from "./hardware.as";
import { isGreeted, isHostThere } from "./host.as";
import { drive } from "./pins.as";

/** The last eighth of every second. */
const FLASH = 0x380;

let led = changetype<Led>(0);
let meter = changetype<Meter>(0);

/** Lockstep is never silent, so once it has gone its lights would lie. They are kept, in case it only paused. */
function isDark(): bool {
  return isGreeted && !isHostThere();
}

export function showNextLed(): void {
  led = led && led.next ? led.next : table().Led;
  if (!led) return;
  const isFlashing = led.isStatus && !isHostThere();
  drive(led.pin(0), isFlashing ? (nowMs & FLASH) === FLASH : !isDark() && isLedLit(led, nowMs));
}

export function showNextMeter(): void {
  meter = meter && meter.next ? meter.next : table().Meter;
  if (!meter) return;
  ageMeter(meter, nowMs);
  if (meter.compare) poke(meter.compare, isDark() ? 0 : brightnessOf(meter, nowMs));
  else {
    let lit = isDark() ? 0 : litSegments(meter);
    for (let segment = 0; segment < meter.segments; segment++, lit >>= 1) drive(meter.pin(segment), (lit & 1) !== 0);
  }
}

export function clearLights(): void {
  for (let each = table().Led; each; each = each.next) each.velocity = 0;
  for (let each = table().Meter; each; each = each.next) each.isOverloaded = 0;
}
