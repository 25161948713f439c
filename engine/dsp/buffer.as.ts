// Planar audio. Every loop moves four frames at a time, so up to three frames past the end hold leftovers.
import { CHUNK_BYTES, CHUNK_FRAMES, Ring } from "shared";
import { firstLanes, greatest, splat } from "./vector.as";

export function copy(to: usize, from: usize, frames: i32): void {
  for (let at = 0; at < frames * 4; at += 16) v128.store(to + at, v128.load(from + at));
}

/** Four magnitudes, of which the largest is the peak. */
export function peaks(source: usize, frames: i32): v128 {
  let peak = splat(0);
  const whole = frames & ~3;
  for (let at = 0; at < whole * 4; at += 16) peak = greatest(peak, f32x4.abs(v128.load(source + at)));
  return greatest(peak, v128.and(f32x4.abs(v128.load(source + whole * 4)), firstLanes(frames & 3)));
}

/** Appends a chunk. What lands near either end is repeated in the padding beyond the other. */
export function record(ring: Ring, source: usize, frames: i32): void {
  const capacity = ring.capacityFrames;
  const position = ring.position;
  const at = ring.memory + CHUNK_BYTES + position * 4;
  const end = position + frames;
  copy(at, source, frames);
  if (position < CHUNK_FRAMES) copy(at + capacity * 4, source, frames);
  if (end > capacity) copy(at - capacity * 4, source, frames);
  ring.position = end < capacity ? end : end - capacity;
}

/** The address of the frame recorded `agoFrames` ago. A chunk can be read from there. */
export function recalled(ring: Ring, agoFrames: i32): usize {
  const position = ring.position - agoFrames;
  return ring.memory + CHUNK_BYTES + (position < 0 ? position + ring.capacityFrames : position) * 4;
}
