// Keeps the last seconds of a track, in mono, for the control thread to copy.
import { Capture, CHUNK_BYTES } from "shared";
import { average, writeRing } from "../primitives/buffer.as";

const MONO: usize = memory.data(CHUNK_BYTES, 64);

export function process(capture: Capture, frames: i32): void {
  average(MONO, capture.left, capture.right, frames);
  writeRing(capture.ring, MONO, frames);
  atomic.store<i32>(capture.writtenFramesAddress, capture.writtenFrames + frames);
}
