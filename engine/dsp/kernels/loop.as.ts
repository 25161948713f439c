// Plays a buffer in a loop, in place of an input. The buffer must be at least one chunk long.
import { InputLoop } from "shared";
import { copyExactly } from "../primitives/buffer.as";

export function process(loop: InputLoop, frames: i32): void {
  const beforeEnd = min(frames, loop.lengthFrames - loop.position);
  copyExactly(loop.output, loop.samples + loop.position * 4, beforeEnd);
  copyExactly(loop.output + beforeEnd * 4, loop.samples, frames - beforeEnd);
  loop.position = (loop.position + frames) % loop.lengthFrames;
}
