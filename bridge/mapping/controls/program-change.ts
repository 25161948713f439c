/** Recalls scenes by MIDI program change. */
import { inputsOf, type Wire, wireName } from "../../../surface-config/index.js";
import { apply, type Context } from "../view/context.js";

/** Does nothing for any other message, or unless the profile asks for it. */
export function recallByProgram(wire: Wire, context: Context): void {
  const { scenePrograms, bindings } = context.profile;
  if (wire.kind !== "program" || (scenePrograms !== "all" && scenePrograms !== wire.channel)) return;
  const isButton = bindings.some(({ control }) => inputsOf(control).map(wireName).includes(wireName(wire)));
  if (!isButton) apply(context, "/scene/program", wire.number + 1);
}
