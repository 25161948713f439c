import { Scatter } from "shared";
import { deinterleave } from "../primitives/lane-group.as";

export function process(scatter: Scatter, frames: i32): void {
  const outputs = scatter.outputs;
  deinterleave(outputs.a, outputs.b, outputs.c, outputs.d, frames);
}
