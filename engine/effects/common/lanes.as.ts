// Lets an insert use the strip's filters and dynamics. It always runs their narrow form. Its channels fill the lane
// group twice, so that all four lanes have the same settings.
import { CHUNK_BYTES, Detector, Filters } from "shared";
import { process as filter } from "../../dsp/kernels/filters.as";
import { deinterleave, interleave, LANE_BUFFER } from "../../dsp/primitives/lane-group.as";
import { root } from "../../dsp/primitives/root.as";

export function gatherPair(audio: usize, channels: i32, frames: i32): void {
  const right = audio + (channels - 1) * CHUNK_BYTES;
  interleave(LANE_BUFFER, frames, audio, right, audio, right);
}

export function scatterPair(audio: usize, channels: i32, frames: i32): void {
  const right = audio + (channels - 1) * CHUNK_BYTES;
  deinterleave(frames, audio, right, audio, right);
}

export function filterPair(filters: Filters, audio: usize, channels: i32, frames: i32): void {
  gatherPair(audio, channels, frames);
  filter(filters, frames);
  scatterPair(audio, channels, frames);
}

/** Points the detector at the key. A hosting effect may run only a piece of the chunk, so the offset is added. */
export function pointAtKey(detector: Detector, key: usize): void {
  v128.store(detector.keys.address, i32x4.splat(i32(key + root().pieceOffsetFrames * 4)));
}
