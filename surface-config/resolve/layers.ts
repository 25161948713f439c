/** The default mode of a layer's button, and checks that each layer can be entered and left. */
import type { Control } from "../schema/controls.js";
import { BASE_LAYER, type Mapping } from "../schema/targets.js";
import type { Fault, Merged } from "./inherit.js";

const PREFIX = "layer/";

/** By default a layer is active while its button is held. A button that may send no release toggles it instead. */
export function withLayerMode(mapping: Mapping, control: Control): Mapping {
  if (!mapping.to.startsWith(PREFIX) || control.type !== "button") return mapping;
  return { mode: control.latching || control.program !== undefined ? "toggle" : "momentary", ...mapping };
}

/** Finds layers that cannot be entered or left. An inherited layer, or an extender's, need not have a button. */
export function layerFaults(
  { layers, device, lastFile }: Merged,
  bindings: readonly { control: Control; jobs: ReadonlyMap<string, Mapping> }[],
): Fault[] {
  const buttons = bindings.filter(({ control }) => control.type === "button");
  return [...layers].flatMap(([layer, origin]) => {
    if (layer === BASE_LAYER) return [];
    const activators = buttons.flatMap(({ jobs }) => [...jobs.values()].filter(({ to }) => to === PREFIX + layer));
    if (activators.length === 0 && origin.file === lastFile && !device.extender)
      return { ...origin, message: `no button brings this layer up. Map one to ${PREFIX}${layer}.` };
    const canLeave = buttons.some(({ jobs }) => {
      const { to = "", mode } = jobs.get(layer) ?? jobs.get(BASE_LAYER) ?? {};
      return to === PREFIX + layer
        ? mode === "toggle"
        : to === PREFIX + BASE_LAYER || (to.startsWith(PREFIX) && mode === "radio");
    });
    if (canLeave || activators.every(({ mode }) => mode === "momentary")) return [];
    return { ...origin, message: `no button puts this layer away once it is up. Map one to ${PREFIX}${BASE_LAYER}.` };
  });
}
