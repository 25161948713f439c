// Plays a stretch of memory round and round, in place of an input.
import { Loop } from "shared";

export function process(loop: Loop, frames: i32): void {
  let position = loop.position;
  for (let frame = 0; frame < frames; frame++) {
    store<f32>(loop.output + frame * 4, load<f32>(loop.samples + position * 4));
    position = position + 1 < loop.lengthFrames ? position + 1 : 0;
  }
  loop.position = position;
}
