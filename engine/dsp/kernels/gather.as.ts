import { Gather } from "shared";
import { interleaveLanes, LANE_BUFFER } from "../primitives/lane-group.as";

export function process(gather: Gather, frames: i32): void {
  interleaveLanes(gather.sources, LANE_BUFFER, frames);
}
