import { CHUNK_BYTES, Ramp } from "shared";
import { cleaned } from "./guard.as";
import { amplifyChannels } from "./ramp.as";
import { add, mad, splat, sub, within } from "./vector.as";

/** Untouched up to full scale, and then bent towards 2 dB above it. */
function restrained(x: v128): v128 {
  const inside = within(x, splat(1));
  const beyond = sub(x, inside);
  return add(inside, f32x4.div(beyond, mad(f32x4.abs(beyond), splat(4), splat(1))));
}

/** Makes a chunk for each channel fit to go round a loop again, so that it can neither run away nor turn denormal. */
export function feedBack(audio: usize, channels: i32, gain: Ramp, frames: i32): void {
  amplifyChannels(audio, channels, gain, frames);
  for (let start = audio; start < audio + channels * CHUNK_BYTES; start += CHUNK_BYTES) {
    for (let at = start; at < start + frames * 4; at += 16) v128.store(at, cleaned(restrained(v128.load(at))));
  }
}
