// Planar audio buffers. Loops move a vector of frames at a time, so they may write past the end.
import { CHUNK_BYTES, LANES, RING_READ_FRAMES, Ring, VECTOR_BYTES } from "shared";
import { add, firstLanes, mul, pmax, splat } from "./vector.as";

export function copy(to: usize, from: usize, frames: i32): void {
  for (let at = 0; at < frames * 4; at += VECTOR_BYTES) v128.store(to + at, v128.load(from + at));
}

export function copyChannels(to: usize, from: usize, channels: i32, frames: i32): void {
  for (let at = 0; at < channels * CHUNK_BYTES; at += CHUNK_BYTES) copy(to + at, from + at, frames);
}

/** Writes nothing past the end. `memory.copy` would leave WebAssembly, and move shared memory a word at a time. */
export function copyExactly(to: usize, from: usize, frames: i32): void {
  copy(to, from, frames & -LANES);
  for (let at = (frames & -LANES) * 4; at < frames * 4; at += 4) store<f32>(to + at, load<f32>(from + at));
}

/** `copyExactly` for each channel's chunk. Use it to write a piece into the middle of the chunks. */
export function copyChannelsExactly(to: usize, from: usize, channels: i32, frames: i32): void {
  for (let at = 0; at < channels * CHUNK_BYTES; at += CHUNK_BYTES) copyExactly(to + at, from + at, frames);
}

export function addChannels(to: usize, from: usize, channels: i32, frames: i32): void {
  for (let start = 0; start < channels * CHUNK_BYTES; start += CHUNK_BYTES) {
    for (let at = start; at < start + frames * 4; at += VECTOR_BYTES)
      v128.store(to + at, add(v128.load(to + at), v128.load(from + at)));
  }
}

/** The mean of two chunks. The output may be either of them. */
export function average(output: usize, left: usize, right: usize, frames: i32): void {
  for (let at = 0; at < frames * 4; at += VECTOR_BYTES) {
    v128.store(output + at, mul(add(v128.load(left + at), v128.load(right + at)), splat(0.5)));
  }
}

function peaksOfTwo(at: usize): v128 {
  return pmax(f32x4.abs(v128.load(at)), f32x4.abs(v128.load(at, VECTOR_BYTES)));
}

/** A vector of magnitudes, of which the largest is the peak. */
export function peaks(source: usize, frames: i32): v128 {
  let peak = splat(0);
  const whole = frames & -LANES;
  let at = source;
  for (const end = source + (frames & -(4 * LANES)) * 4; at < end; at += 4 * VECTOR_BYTES) {
    peak = pmax(peak, pmax(peaksOfTwo(at), peaksOfTwo(at + 2 * VECTOR_BYTES)));
  }
  for (; at < source + whole * 4; at += VECTOR_BYTES) peak = pmax(peak, f32x4.abs(v128.load(at)));
  return pmax(peak, v128.and(f32x4.abs(v128.load(at)), firstLanes(frames - whole)));
}

/** Appends a chunk to the ring. Frames near either end are repeated in the padding beyond the other end. */
export function writeRing(ring: Ring, source: usize, frames: i32): void {
  const capacity = ring.capacityFrames;
  const position = ring.position;
  const at = ring.memory + CHUNK_BYTES + position * 4;
  const end = position + frames;
  copy(at, source, frames);
  if (position < RING_READ_FRAMES) copy(at + capacity * 4, source, frames);
  if (end > capacity) copy(at - capacity * 4, source, frames);
  ring.position = end < capacity ? end : end - capacity;
}

/** The address of the frame recorded `agoFrames` ago. `RING_READ_FRAMES` can be read from there. */
export function ringAddress(ring: Ring, agoFrames: i32): usize {
  const position = ring.position - agoFrames;
  return ring.memory + CHUNK_BYTES + (position < 0 ? position + ring.capacityFrames : position) * 4;
}
