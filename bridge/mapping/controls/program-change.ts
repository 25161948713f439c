import { inputsOf, type Wire, wireName } from "../../../surface-config/index.js";
import type { SurfaceContext } from "../view/context.js";

/** Recalls a scene by program change, if the profile's `scenePrograms` allows it and no button uses that message. */
export function recallByProgram(source: Wire, context: SurfaceContext): void {
  const { scenePrograms, bindings } = context.profile;
  if (source.kind !== "program" || (scenePrograms !== "all" && scenePrograms !== source.channel)) return;
  const isButton = bindings.some(({ control }) => inputsOf(control).map(wireName).includes(wireName(source)));
  if (!isButton) context.setValue("/scene/program", source.number + 1);
}
