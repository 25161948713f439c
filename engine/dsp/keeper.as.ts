import { Keeper } from "shared";
import { root } from "./root.as";

export function process(keeper: Keeper, frames: i32): void {
  const position = root().frames & (keeper.capacityFrames - 1);
  const beforeEnd = min(frames, keeper.capacityFrames - position);
  memory.copy(keeper.ring + position * 4, keeper.source, beforeEnd * 4);
  memory.copy(keeper.ring, keeper.source + beforeEnd * 4, (frames - beforeEnd) * 4);
}
