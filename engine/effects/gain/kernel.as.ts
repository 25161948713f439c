import { Gain } from "shared";
import { amplifyChannels } from "../../dsp/primitives/ramp.as";

export function process(gain: Gain, frames: i32): void {
  amplifyChannels(gain.io.audio, gain.io.channels, gain.gain, frames);
}
