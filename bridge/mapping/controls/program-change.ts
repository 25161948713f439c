import { inputAddresses, type MidiAddress, midiAddressName } from "../../../surface-config/index.js";
import type { SurfaceContext } from "../view/context.js";

/** Recalls a scene by program change, if the profile's `scenePrograms` allows it and no button uses that message. */
export function recallByProgram(source: MidiAddress, context: SurfaceContext): void {
  const { scenePrograms, bindings } = context.profile;
  if (source.kind !== "program" || (scenePrograms !== "all" && scenePrograms !== source.channel)) return;
  const isButton = bindings.some(({ control }) =>
    inputAddresses(control).map(midiAddressName).includes(midiAddressName(source)),
  );
  if (!isButton) context.setValue("/scene/program", source.number + 1);
}
