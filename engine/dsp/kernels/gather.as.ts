import { Gather } from "shared";
import { BANK, interleaveQuad } from "../primitives/lane-group.as";

export function process(gather: Gather, frames: i32): void {
  interleaveQuad(gather.sources, BANK, frames);
}
