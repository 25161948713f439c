import { Panorama } from "shared";
import { amplifyStereo } from "../../dsp/primitives/stereo-gain.as";

export function process(panorama: Panorama, frames: i32): void {
  const io = panorama.io;
  amplifyStereo(io.audio, io.audio, io.channels, panorama.gains, frames);
}
