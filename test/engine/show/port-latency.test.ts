import fc from "fast-check";
import { expect, test } from "vitest";
import { planShow } from "../../../engine/show/routing/graph.js";
import { portLatencies } from "../../../engine/show/routing/port-latency.js";
import { impulse, RATE } from "../../rigs/audio/signals.js";
import { randomShows } from "../../rigs/engine/shows.js";
import { mix, showOf } from "../../rigs/engine/test-mixer.js";

test("each channel declares the first and the last frame at which an impulse really comes through", () => {
  const property = fc.property(randomShows, fc.boolean(), (random, on) => {
    const source = { ...random, pdc: { on } };
    const show = showOf(source);
    const declared = portLatencies(show, planShow(show, RATE));
    const heard = mix(source, [impulse(0.06, 0.001)]).flatMap((samples, index) => {
      const isHeard = (sample) => Math.abs(sample) > 1e-6;
      return samples.some(isHeard) ? [[index + 1, [samples.findIndex(isHeard), samples.findLastIndex(isHeard)]]] : [];
    });
    expect(declared.outputs).toEqual(new Map(heard));
    const frames = heard.flatMap(([, range]) => range);
    expect(declared.inputs.get(1)).toEqual(heard.length > 0 ? [Math.min(...frames), Math.max(...frames)] : undefined);
  });
  fc.assert(property, { seed: 19, numRuns: 60 });
});
