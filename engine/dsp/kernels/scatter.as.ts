import { Scatter } from "shared";
import { deinterleave } from "../primitives/lane-group.as";

export function process(scatter: Scatter, frames: i32): void {
  const to = scatter.outputs;
  deinterleave(frames, to.a, to.b, to.c, to.d, to.e, to.f, to.g, to.h);
}
