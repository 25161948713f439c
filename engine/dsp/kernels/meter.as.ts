// Holds the peak until the control thread takes it.
import { CHUNK_BYTES, Meter } from "shared";
import { peaks } from "../primitives/buffer.as";
import { pmax } from "../primitives/vector.as";

export function process(meter: Meter, frames: i32): void {
  for (let channel = 0; channel < meter.channels; channel++) {
    const peak = peaks(meter.source + channel * CHUNK_BYTES, frames);
    meter.peak = pmax(meter.peak, peak);
  }
}
