import { CHUNK_BYTES, Ramp } from "shared";
import { sanitize } from "./guard.as";
import { amplifyChannels } from "./ramp.as";
import { add, clamp, mad, splat, sub } from "./vector.as";

/** Leaves `x` unchanged up to full scale, and bends larger values towards a limit of 2 dB above it. */
function softClip(x: v128): v128 {
  const inside = clamp(x, splat(1));
  const beyond = sub(x, inside);
  return add(inside, f32x4.div(beyond, mad(f32x4.abs(beyond), splat(4), splat(1))));
}

/** Applies the gain to each channel's chunk, and limits it so that a loop can neither run away nor turn denormal. */
export function applyFeedbackGain(audio: usize, channels: i32, gain: Ramp, frames: i32): void {
  amplifyChannels(audio, channels, gain, frames);
  for (let start = audio; start < audio + channels * CHUNK_BYTES; start += CHUNK_BYTES) {
    for (let at = start; at < start + frames * 4; at += 16) v128.store(at, sanitize(softClip(v128.load(at))));
  }
}
