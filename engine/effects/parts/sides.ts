import type { Located } from "../../dsp/layout.js";
import type { Sides } from "../../dsp/records.js";
import type { Patch } from "../../mixer/patch.js";

export function glideSides(
  patch: Patch,
  sides: Located<typeof Sides>,
  [left, right]: readonly [number, number],
  gain = 1,
): void {
  patch.glideGain(sides.left, left * gain);
  patch.glideGain(sides.right, right * gain);
}
