import { Step } from "shared";
import { runStep } from "./dispatch";

/** Runs a list of steps. They may call any kernel, so the caller's scratch buffers may be overwritten. */
export function process(program: usize, frames: i32): void {
  for (let at = program; Step.at(at).state !== 0; at += Step.BYTES) runStep(Step.at(at), frames);
}
