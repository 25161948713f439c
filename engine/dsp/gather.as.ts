import { Gather } from "shared";
import { BANK, interleave } from "./bank.as";

export function process(gather: Gather, frames: i32): void {
  interleave(gather.sources, BANK, frames);
}
