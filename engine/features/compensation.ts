import { toggle } from "../params/parameter.js";
import { defineFeature } from "./common/feature.js";

export const pdc = defineFeature({
  title: "Compensation",
  manual: "latency",
  stored: {
    count: "one",
    keys: [],
    parameters: { on: toggle(true, "Delay compensation") },
    isInScenes: false,
    affectsLatency: true,
  },
});
