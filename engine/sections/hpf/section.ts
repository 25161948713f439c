import { bandResponse, type FilterResponse } from "../../dsp/filters/response.js";
import { Filters } from "../../dsp/memory/records.js";
import { frequency } from "../../params/common.js";
import { group, quantity, type Settings, toggle } from "../../params/parameter.js";
import { createStages, tuneStages } from "../common/filters.js";
import { defineSection } from "../common/section.js";

const HIGH_PASS = {
  on: toggle(true, "Butterworth high-pass filter"),
  freq: frequency(80, "Where it is 3 dB down"),
  slope: quantity("dB/oct", [12, 24], 12, "Steepness", { step: 12, taper: "linear" }),
};

export function highPassResponses({ on, freq, slope }: Settings<typeof HIGH_PASS>, rateHz: number): FilterResponse[] {
  const stage = (isOn: boolean, poleAngle: number): FilterResponse =>
    bandResponse({ on: isOn, type: "low-cut", freq, gain: 0, q: 0.5 / Math.cos(poleAngle) }, rateHz);
  return [stage(on, slope === 24 ? Math.PI / 8 : Math.PI / 4), stage(on && slope === 24, (3 * Math.PI) / 8)];
}

export const hpf = defineSection({
  title: "High-pass",
  shortTitle: "HPF",
  page: "track",
  parameters: group(HIGH_PASS, "High-pass filter"),
  kernel: Filters,
  shared: {},
  create: (arena, writer, laneCount) => createStages(arena, writer, 2, laneCount),
  tune: (writer, stages, settings, rateHz) => tuneStages(writer, stages, highPassResponses(settings, rateHz)),
  faults: (stages) => stages.map(({ faults }) => ({ cell: faults })),
  dynamics: undefined,
});
