import { render } from "../../../engine/index.js";
import { warn } from "../common/output.js";

interface RenderFlags {
  readonly in: string;
  readonly out: string;
  readonly block: number;
  readonly events?: string;
  readonly tail: number;
}

export function renderShow(show: string, { in: input, out: output, block, events, tail }: RenderFlags): void {
  // The log goes to stderr, because the WAV file may be going to stdout.
  render({ show, input, output, events, blockFrames: block, tailSeconds: tail, note: console.error, warn });
}
