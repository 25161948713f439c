/** How layers come up, and whether they can be put away again. */
import type { Control } from "../schema/controls.js";
import { BASE_LAYER, type Mapping } from "../schema/targets.js";
import type { Fault, Merged } from "./inherit.js";

const PREFIX = "layer/";

/** A layer is up while its button is held, unless that button may never say that it was let go. */
export function withLayerMode(mapping: Mapping, control: Control): Mapping {
  if (!mapping.to.startsWith(PREFIX) || control.type !== "button") return mapping;
  return { mode: control.latching || control.program !== undefined ? "toggle" : "momentary", ...mapping };
}

/** A layer that the profile only inherits may go unused, as may an extender's. */
export function layerFaults(
  { layers, device, lastFile }: Merged,
  bindings: readonly { control: Control; jobs: ReadonlyMap<string, Mapping> }[],
): Fault[] {
  const buttons = bindings.filter(({ control }) => control.type === "button");
  return [...layers].flatMap(([layer, origin]) => {
    if (layer === BASE_LAYER) return [];
    const raisers = buttons.flatMap(({ jobs }) => [...jobs.values()].filter(({ to }) => to === PREFIX + layer));
    if (raisers.length === 0 && origin.file === lastFile && !device.extender)
      return { ...origin, message: `no button brings this layer up. Map one to ${PREFIX}${layer}.` };
    const canLeave = buttons.some(({ jobs }) => {
      const { to = "", mode } = jobs.get(layer) ?? jobs.get(BASE_LAYER) ?? {};
      return to === PREFIX + layer
        ? mode === "toggle"
        : to === PREFIX + BASE_LAYER || (to.startsWith(PREFIX) && mode === "radio");
    });
    if (canLeave || raisers.every(({ mode }) => mode === "momentary")) return [];
    return { ...origin, message: `no button puts this layer away once it is up. Map one to ${PREFIX}${BASE_LAYER}.` };
  });
}
