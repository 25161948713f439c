// Plays a stretch of memory round and round, in place of an input. The stretch is at least a chunk long.
import { Loop } from "shared";
import { copyExactly } from "../primitives/buffer.as";

export function process(loop: Loop, frames: i32): void {
  const beforeEnd = min(frames, loop.lengthFrames - loop.position);
  copyExactly(loop.output, loop.samples + loop.position * 4, beforeEnd);
  copyExactly(loop.output + beforeEnd * 4, loop.samples, frames - beforeEnd);
  loop.position = (loop.position + frames) % loop.lengthFrames;
}
