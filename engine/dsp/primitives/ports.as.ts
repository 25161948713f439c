import { Ports } from "shared";
import { root } from "./root.as";

/** Where the current chunk of a channel starts in the driver's buffer. */
export function chunkAddress(ports: Ports, channel: i32): usize {
  return ports.samples + channel * ports.channelStrideBytes + root().offsetFrames * ports.frameStrideBytes;
}
