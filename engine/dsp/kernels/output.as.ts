// Writes one channel to the driver: metered, faded at start and stop, finite, and clipped to full scale.
import { Output } from "shared";
import { copy, peaks } from "../primitives/buffer.as";
import { sanitize } from "../primitives/guard.as";
import { chunkAddress } from "../primitives/ports.as";
import { rampValues } from "../primitives/ramp.as";
import { root } from "../primitives/root.as";
import { add, clamp, mul, pmax, splat } from "../primitives/vector.as";

export function process(output: Output, frames: i32): void {
  const source = output.source;
  output.peak = pmax(output.peak, peaks(source, frames));

  const slope = root().masterSlope;
  let gain = rampValues(root().masterStart, slope);
  for (let at = source; at < source + frames * 4; at += 16) {
    v128.store(at, sanitize(mul(clamp(v128.load(at), splat(1)), gain)));
    gain = add(gain, splat(4 * slope));
  }

  const stride = root().outputs.frameStrideBytes;
  const to = chunkAddress(root().outputs, output.channel);
  if (stride === 4) copy(to, source, frames);
  else for (let frame = 0; frame < frames; frame++) store<f32>(to + frame * stride, load<f32>(source + frame * 4));
}
