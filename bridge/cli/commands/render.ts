/** `lockstep render` */
import { render } from "../../../engine/index.js";
import { warn } from "../common/output.js";

interface RenderFlags {
  readonly in: string;
  readonly out: string;
  readonly block: number;
  readonly events?: string;
  readonly tail: number;
}

export function renderShow(show: string, flags: RenderFlags): void {
  render({
    show,
    input: flags.in,
    output: flags.out,
    blockFrames: flags.block,
    events: flags.events,
    tailSeconds: flags.tail,
    // The output may be stdout.
    note: console.error,
    warn,
  });
}
