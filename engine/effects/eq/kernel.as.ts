import { Eq } from "shared";
import { filterPair } from "../common/lanes.as";

export function process(eq: Eq, frames: i32): void {
  filterPair(eq.filters, eq.io.audio, eq.io.channels, frames);
}
