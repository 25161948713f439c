import { Chain, Slot } from "shared";
import { process as runSlot } from "./slot.as";

/** Works in place on `chain.audio`. Any kernel may run meanwhile, so no scratch buffer lasts through it. */
export function runChain(chain: Chain, frames: i32): void {
  for (let index = 0; index < chain.count; index++) runSlot(Slot.at(chain.slots + index * Slot.BYTES), frames);
}
