// Writes the shift registers, one chip at each pass of the loop.
import { Chain, table } from "../logic/state.js";
import { drive, isShiftDue, pulse, setShiftDue } from "./pins.as";

let chain = changetype<Chain>(0);
let chipsLeft = 0;

function begin(next: Chain): void {
  chain = next;
  if (next) chipsLeft = next.count;
}

export function shiftNextChip(): void {
  if (!chain && isShiftDue) {
    setShiftDue(false);
    begin(table().Chain);
  }
  if (!chain) return;
  // What goes in first comes out furthest along.
  const byte = load<u8>(chain.bytes + --chipsLeft);
  for (let mask = 0x80; mask; mask >>= 1) {
    drive(chain.pin(0), (byte & mask) !== 0);
    pulse(chain.pin(1));
  }
  if (chipsLeft > 0) return;
  pulse(chain.pin(2));
  begin(chain.next);
}
