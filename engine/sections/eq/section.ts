import { type Band, bandResponse } from "../../dsp/filters/response.js";
import { Filters } from "../../dsp/memory/records.js";
import { BANDS } from "../../params/common.js";
import { createStages, tuneStages } from "../common/filters.js";
import { defineSection } from "../common/section.js";

/** For each track's list of bands, the band that each filter stage has. */
const assigned = new WeakMap<Band[], (Band | undefined)[]>();

/** A band keeps its stage when others come and go, or a notch would open as it glided to the next band's settings. */
function assignStages(bands: Band[]): (Band | undefined)[] {
  const byStage = (assigned.get(bands) ?? []).map((band) => (band && bands.includes(band) ? band : undefined));
  for (const band of bands) if (!byStage.includes(band)) byStage[[...byStage, undefined].indexOf(undefined)] = band;
  assigned.set(bands, byStage);
  return byStage;
}

export const eq = defineSection({
  title: "EQ",
  shortTitle: "EQ",
  page: "eq",
  parameters: BANDS,
  kernel: Filters,
  shared: {},
  create: (arena, writer, laneCount) => createStages(arena, writer, BANDS.max, laneCount),
  tune(writer, stages, bands, rateHz) {
    const responses = assignStages(bands).map((band) => band && bandResponse(band, rateHz));
    tuneStages(writer, stages, responses);
  },
  faults: (stages, bands) =>
    stages.map(({ faults }, index) => ({
      cell: faults,
      band: bands.indexOf(assigned.get(bands)?.[index] as Band) + 1 || index + 1,
    })),
  dynamics: undefined,
});
