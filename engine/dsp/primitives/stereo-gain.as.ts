import { CHUNK_BYTES, StereoGain } from "shared";
import { addAmplified, amplify } from "./ramp.as";

export function amplifyStereo(output: usize, source: usize, channels: i32, gains: StereoGain, frames: i32): void {
  amplify(output, source, gains.left, frames);
  if (channels === 2) amplify(output + CHUNK_BYTES, source + CHUNK_BYTES, gains.right, frames);
}

export function addStereo(output: usize, source: usize, channels: i32, gains: StereoGain, frames: i32): void {
  addAmplified(output, source, gains.left, frames);
  if (channels === 2) addAmplified(output + CHUNK_BYTES, source + CHUNK_BYTES, gains.right, frames);
}
