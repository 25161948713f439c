import { RecordTap } from "shared";
import { copyExactly } from "../primitives/buffer.as";
import { root } from "../primitives/root.as";

export function process(keeper: RecordTap, frames: i32): void {
  const position = root().frames & (keeper.capacityFrames - 1);
  const beforeEnd = min(frames, keeper.capacityFrames - position);
  copyExactly(keeper.ring + position * 4, keeper.source, beforeEnd);
  copyExactly(keeper.ring, keeper.source + beforeEnd * 4, frames - beforeEnd);
}
