import type { Located } from "../../dsp/memory/layout.js";
import type { StereoGain } from "../../dsp/memory/records.js";
import type { MemoryWriter } from "../../dsp/memory/writer.js";

export function glideSides(
  writer: MemoryWriter,
  sides: Located<typeof StereoGain>,
  [left, right]: readonly [number, number],
  gain = 1,
): void {
  writer.glideGain(sides.left, left * gain);
  writer.glideGain(sides.right, right * gain);
}
