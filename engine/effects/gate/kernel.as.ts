import { GateInsert } from "shared";
import { process as gate } from "../../dsp/gate.as";
import { aimAtKey, gatherPair, scatterPair } from "../../dsp/pair.as";

export function process(insert: GateInsert, frames: i32): void {
  aimAtKey(insert.gate.detector, insert.key);
  gatherPair(insert.io.audio, insert.io.channels, frames);
  gate(insert.gate, frames);
  scatterPair(insert.io.audio, insert.io.channels, frames);
}
