// Takes one channel from the driver. A sample that is not sound becomes silence before it reaches any track.
import { Input } from "shared";
import { cleaned, countFault, isSound } from "./guard.as";
import { chunkAddress } from "./ports.as";
import { root } from "./root.as";
import { firstLanes } from "./vector.as";

function loadStrided(from: usize, stride: i32): v128 {
  return f32x4(load<f32>(from), load<f32>(from + stride), load<f32>(from + 2 * stride), load<f32>(from + 3 * stride));
}

export function process(input: Input, frames: i32): void {
  const stride = root().inputs.frameStrideBytes;
  const output = input.output;
  let from = chunkAddress(root().inputs, input.channel);
  let sound = i32x4.splat(-1);
  for (let frame = 0; frame < frames; frame += 4, from += 4 * stride) {
    let x = stride === 4 ? v128.load(from) : loadStrided(from, stride);
    if (frames - frame < 4) x = v128.and(x, firstLanes(frames - frame));
    sound = v128.and(sound, isSound(x));
    v128.store(output + frame * 4, cleaned(x));
  }
  if (!i32x4.all_true(sound)) countFault(input.faultsAddress);
}
