import { Panorama } from "shared";
import { amplifySides } from "../../dsp/primitives/stereo-gain.as";

export function process(panorama: Panorama, frames: i32): void {
  const io = panorama.io;
  amplifySides(io.audio, io.audio, io.channels, panorama.gains, frames);
}
