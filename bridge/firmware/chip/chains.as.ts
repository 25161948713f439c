// Writes the shift registers, one chip at each pass of the loop.
import { ShiftChain, table } from "../logic/state.js";
import { isShiftDue, pulsePin, setShiftDue, writePin } from "./pins.as";

let chain = changetype<ShiftChain>(0);
let chipsLeft = 0;

function startChain(next: ShiftChain): void {
  chain = next;
  if (next) chipsLeft = next.count;
}

export function shiftNextChip(): void {
  if (!chain && isShiftDue) {
    setShiftDue(false);
    startChain(table().ShiftChain);
  }
  if (!chain) return;
  // The byte that is shifted in first ends in the last chip.
  const byte = load<u8>(chain.bytes + --chipsLeft);
  for (let mask = 0x80; mask; mask >>= 1) {
    writePin(chain.pin(0), (byte & mask) !== 0);
    pulsePin(chain.pin(1));
  }
  if (chipsLeft > 0) return;
  pulsePin(chain.pin(2));
  startChain(chain.next);
}
