import { Step } from "shared";
import { runStep } from "./dispatch";

/** Any kernel may run meanwhile, so no scratch buffer lasts through it. */
export function process(program: usize, frames: i32): void {
  for (let at = program; Step.at(at).state !== 0; at += Step.BYTES) runStep(Step.at(at), frames);
}
