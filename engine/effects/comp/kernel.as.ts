import { CompInsert } from "shared";
import { process as compress } from "../../sections/comp/kernel.as";
import { gatherPair, pointAtKey, scatterPair } from "../common/lanes.as";

export function process(insert: CompInsert, frames: i32): void {
  pointAtKey(insert.comp.detector, insert.key);
  gatherPair(insert.io.audio, insert.io.channels, frames);
  compress(insert.comp, frames);
  scatterPair(insert.io.audio, insert.io.channels, frames);
}
