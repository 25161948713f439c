import { Gather } from "shared";
import { interleaveQuad, LANE_BUFFER } from "../primitives/lane-group.as";

export function process(gather: Gather, frames: i32): void {
  interleaveQuad(gather.sources, LANE_BUFFER, frames);
}
