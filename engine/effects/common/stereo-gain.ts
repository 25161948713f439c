import type { Located } from "../../dsp/memory/layout.js";
import type { Sides } from "../../dsp/memory/records.js";
import type { Patch } from "../../dsp/memory/writer.js";

export function glideSides(
  patch: Patch,
  sides: Located<typeof Sides>,
  [left, right]: readonly [number, number],
  gain = 1,
): void {
  patch.glideGain(sides.left, left * gain);
  patch.glideGain(sides.right, right * gain);
}
