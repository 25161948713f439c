import { GateInsert } from "shared";
import { process as gate } from "../../sections/gate/kernel.as";
import { gatherPair, pointAtKey, scatterPair } from "../common/lanes.as";

export function process(insert: GateInsert, frames: i32): void {
  pointAtKey(insert.gate.detector, insert.key);
  gatherPair(insert.io.audio, insert.io.channels, frames);
  gate(insert.gate, frames);
  scatterPair(insert.io.audio, insert.io.channels, frames);
}
